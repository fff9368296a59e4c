// What both pages need to run a check in a browser.

// A check this small runs at once, and takes no time that a reader would notice.
const QUICK_BYTES = 100000;
const QUICK_MILLIONS = 2;
const OWN_SOURCE = globalThis.document?.currentScript.textContent;

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

// For the checker's own drawing only. A parsed document has no window, so nothing in it runs.
const parsedPages = (pages) =>
  new DOMParser().parseFromString(pages, "text/html").getElementById("checked");

// A small check runs at once, and any other on a worker, so that the page stays responsive.
// Returns the worker, if there is one.
function examineInTime(content, done) {
  const size = content.certificates.reduce((total, written) => total + written.length, 0);
  if (size > LIMITS.bytes) {
    done({
      verdict: "unchecked",
      reason: `a page takes up to ${LIMITS.bytes / 1e6} MB of certificates`,
    });
    return null;
  }
  if (size <= QUICK_BYTES) {
    const quick = examine({ content, millions: Math.min(QUICK_MILLIONS, LIMITS.millions) });
    if (quick.verdict !== "unchecked" || LIMITS.millions <= QUICK_MILLIONS) {
      done(quick);
      return null;
    }
  }
  const ownScript = new Blob([OWN_SOURCE], { type: "text/javascript" });
  const worker = new Worker(URL.createObjectURL(ownScript));
  worker.onerror = () => done({ verdict: "unchecked", reason: "this browser stopped it" });
  worker.onmessage = ({ data }) => {
    worker.terminate();
    done(data);
  };
  worker.postMessage({ content, millions: LIMITS.millions });
  return worker;
}

// `read` gives the content, and may find the file damaged.
function check(read, done) {
  let content;
  try {
    content = read();
  } catch (error) {
    done(refusal(error));
    return null;
  }
  return examineInTime(content, done);
}

const notChecked = (reason) =>
  `This check has not run: ${reason}. Run exactpdg check on the file instead.`;

if (globalThis.document) start();
else globalThis.onmessage = ({ data }) => postMessage(examine(data));
