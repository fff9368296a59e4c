// What the OCaml code takes from JavaScript: big integers, and scanning of text. It is trusted.
// js_of_ocaml links each function by its Provides line, and reads only ES5 syntax.

//Provides: big_of const
function big_of(digits) { return BigInt(digits); }
//Provides: big_to_int const
function big_to_int(a) { return Number(a); }
//Provides: big_to_text const
function big_to_text(a) { return a.toString(); }
// About how many decimal digits it has, in linear time.
//Provides: big_digits const
function big_digits(a) {
  return a < 1e9 && a > -1e9 ? 9 : Math.ceil(a.toString(16).length * 1.2);
}
//Provides: big_add const
function big_add(a, b) { return a + b; }
//Provides: big_sub const
function big_sub(a, b) { return a - b; }
//Provides: big_mul const
function big_mul(a, b) { return a * b; }
//Provides: big_quotient const
function big_quotient(a, b) { return a / b; }
//Provides: big_neg const
function big_neg(a) { return -a; }
//Provides: big_eq const
function big_eq(a, b) { return a === b ? 1 : 0; }
//Provides: big_le const
function big_le(a, b) { return a <= b ? 1 : 0; }

//Provides: text_pattern const
function text_pattern(source) { return new RegExp(source, "y"); }

// The groups of a match that starts at `from`, as an OCaml array. It is empty if there is none.
//Provides: text_groups
function text_groups(pattern, text, from) {
  pattern.lastIndex = from;
  var groups = pattern.exec(text) || [], array = [0];
  for (var k = 0; k < groups.length; k++) array.push(groups[k] || "");
  return array;
}

//Provides: text_split const
function text_split(text, separator) { return [0].concat(text.split(separator)); }

//Provides: text_unquote const
function text_unquote(literal) { return JSON.parse(literal); }

// A JSON string in ASCII.
//Provides: text_quote const
function text_quote(text) {
  return JSON.stringify(text).replace(/[^ -~]/g, function (character) {
    return "\\u" + ("000" + character.charCodeAt(0).toString(16)).slice(-4);
  });
}

//Provides: host_export
function host_export(check) {
  globalThis.exactpdgFormalCheck = check;
  return 0;
}
