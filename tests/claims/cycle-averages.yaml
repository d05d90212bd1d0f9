# Averages of functions that vary much faster than the states. The cycle is (cos t, sin t).
symcheck: 1

model: {equations: {x: x - y - x*(x^2 + y^2), y: x + y - y*(x^2 + y^2)}, states: real}

claims:
  - {id: kink, start: "(1, 0.1)", claim: average(abs(x)) == 2/pi}
  - {id: kink-in-y, start: "(0.5, 0.5)", claim: average(abs(y)) == 2/pi}
  - {id: positive-part, start: "(2, 1)", claim: "average(max(x, 0)) == 1/pi"}
  - {id: just-too-low, start: "(1, 0.1)", claim: average(abs(x)) < 0.63661, expect: contradicted}
  - {id: pulse, start: "(1, 1)", claim: average(1/(1 + 10000*x^2)) == 1/sqrt(10001)}
  - {id: thin-pulse, start: "(2, 1)", claim: average(1/(1 + 10^8*x^2)) == 1/sqrt(1 + 10^8)}
  - {id: wrong-pulse, start: "(1, 1)", claim: average(1/(1 + 10000*x^2)) == 1/101, expect: contradicted}
