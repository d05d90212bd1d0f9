# Conditions that fail, or might seem to, only after the trajectory has settled or underflowed.
symcheck: 1
models:
  logistic:
    equations: {x: r*x*(1 - x)}
    parameters: [r]
  decay:
    equations: {x: -x + y, y: -2*y}
  equal-rates:
    equations: {x: -x + y, y: -y}
  apart:
    equations: {x: -x, y: -2*y}
  slow-and-fast:
    equations: {x: -x/10000, y: -y}
  cycling:
    equations:
      x: x*(1 - 0.1*x) - x*y/(1 + x)
      y: 2*x*y/(1 + x) - y
claims:
  - id: overtaken
    note: x < 1, so it fails at t = 1000.
    set: {r: 1}
    start: [0.1]
    claim: always(x > time()/1000)
    expect: contradicted
  - id: overtaken-for-good
    set: {r: 1}
    start: [0.1]
    claim: eventually(x > time()/1000)
    expect: [contradicted, undecided]
  - id: faded
    note: The left side tends to 0.
    given: x < 1
    claim: always(x*exp(-r*time()/1000) > initial(x)/2)
    expect: contradicted
  - id: overtaken-on-a-cycle
    note: The solution is bounded.
    model: cycling
    start: [1, 1]
    claim: always(x + y > time()/100000)
    expect: contradicted
  - id: rate-of-approach
    note: (1 - x)*exp(t) is 1/(1 + exp(-t)). At the limit itself it would be 0.
    set: {r: 1}
    start: [0.5]
    claim: always(0.4 < (1 - x)*exp(time()) < 1.1)
  - id: rate-of-decay
    note: x*exp(t) is 2 - exp(-t).
    model: decay
    start: [1, 1]
    claim: always(0.9 < x*exp(time()) < 2.1)
  - id: alike-in-the-end
    note: x - y is t*exp(-t), though both start at 1 and tend to 0.
    model: equal-rates
    start: [1, 1]
    claim: always(time() == 0 or x > y)
  - id: ratio-at-last
    note: x/y is 2*exp(t) - 1, long after both have left the range of floating point.
    model: decay
    start: [1, 1]
    claim: eventually(x/y > 2)
  - id: ratio-from-then-on
    model: decay
    start: [1, 1]
    claim: always(time() < 1 or x/y > 2)
  - id: ratio-grows
    model: apart
    start: [1, 1]
    note: x/y is exp(t).
    claim: always(x/y >= 1 + time()) and always(log(x) - log(y) >= time()/2)
  - id: ratio-apart
    model: apart
    start: [1, 1]
    claim: eventually(x/y > 2) and always(time() < 1 or x/y > 2)
  - id: ratio-overtakes
    model: apart
    start: [1, 1]
    claim: always(x/y < 100)
    expect: contradicted
  - id: lost-but-harmless
    note: y underflows near t = 700, and x is 1/2 at t = 6931.
    model: slow-and-fast
    start: [1, 1]
    claim: always(y > 0 and x + y > 1/2)
    expect: contradicted
  - id: quantifier-inside
    note: x rises to 1, and the quantified part is true by itself.
    set: {r: 1}
    start: [0.1]
    claim: always(x*exp(-time()) < 2 and forall(x > 0)) and eventually(x > 1/2 + exp(-time()) and forall(x > 0))
