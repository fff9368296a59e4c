"""The page that a recipient uses. Running this module rewrites the bundled copy."""

from ..io.bundled import example
from .assembly import render, script


def render_verifier() -> str:
    return render("verifier.html", {}, script=script("verifier")) + "\n"


if __name__ == "__main__":
    example("verifier.html").write_bytes(render_verifier().encode())
