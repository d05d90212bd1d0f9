# Conditions on the time that fail, or might seem to, only after the trajectory has settled.
symcheck: 1
models:
  logistic:
    equations: {x: r*x*(1 - x)}
    parameters: [r]
  decay:
    equations: {x: -x + y, y: -2*y}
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
