# A critical value at which the solved point does not exist.
symcheck: 1

model:
  equations:
    x: r*x*(1 - x/K) - h
  parameters: [r, K, h]

points:
  E: {solve: (xs)}
  Above:
    solve: (xa)
    given: xa > K

claims:
  - id: beyond-the-fold
    claim: saddle_node(E, h == r*K/2)
    note: The fold is at r*K/4, and beyond it there is no equilibrium to bifurcate.
    expect: contradicted
  - id: beyond-the-fold-if-present
    given: exists(E)
    claim: saddle_node(E, h == r*K/2)
    note: The hypothesis is read at the critical value, where it never holds.
    expect: vacuous
  - id: never-a-point
    claim: saddle_node(Above, h == r*K/4)
    note: No harvest gives an equilibrium above K.
    expect: vacuous
  - id: hypothesis-fails-there
    values: {r: 1, K: 10}
    given: h < 1
    claim: saddle_node(E, h == r*K/4)
    note: The hypothesis is read at h = 5/2.
    expect: vacuous
  - id: at-the-fold
    claim: saddle_node(E, h == r*K/4)
    note: The two roots meet at K/2.
    expect: proved
