// The ways a check ends without accepting, and the budget of work for a statement.

class Fault extends Error {}
class OverLimit extends Error {}

// A step takes about 100 ns, as one of the formal checker's does. No clock is read.
let stepsLeft = 0;

function allow(steps) {
  stepsLeft = steps;
}

function spend(steps) {
  stepsLeft -= steps;
  if (stepsLeft < 0) throw new OverLimit("it is more work than a page takes on");
}
