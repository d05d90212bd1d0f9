symcheck: 1
paper: {title: Which states and trajectories a claim ranges over}

models:
  switch:
    equations:
      x: (1 - x)*(x - 2)*(x - 5)
  well:
    equations:
      x: x - x^3
    states: real
  prey:
    equations:
      x: x*(1 - x - y)
      y: y*(b*x - m)
    parameters: [b, m]
  stock:
    equations:
      x: x*(r - 1 - x)
    parameters: [r]
  friction:
    equations:
      x: -x*abs(y)
      y: -y
    states: real
  kink:
    equations:
      x: y
      y: -x
    states: real

points:
  O: (0, 0)
  E: {solve: (xs)}

claims:
  - id: from-a-face-that-is-left
    given: x == 0
    claim: limsup(x) < 2
    note: From 0 the state rises to 1. The stable state 5 is out of reach.
    expect: confirmed
  - id: half-line
    model: well
    given: x >= 0
    claim: liminf(x) >= 0
    note: The stable state -1 attracts no start that the hypothesis allows.
    expect: confirmed
  - id: between-attractors
    claim: not possible(3 < limit(x) < 4)
    note: The limit is 1, 2 or 5. Each inequality holds for some start, but not both.
    expect: confirmed
  - id: between-attractors-printed
    claim: possible(limit(x) ~= 3.5)
    note: The limit is 1, 2 or 5.
    expect: [contradicted, undecided]
  - id: forall-on-a-face
    model: prey
    given: x == 0
    claim: forall(dot(y) < 0)
    note: On the face the predator has no food.
    expect: proved
  - id: forall-on-a-face-negated
    model: prey
    given: x == 0
    claim: not forall(dot(y) < 0)
    note: On the face the predator has no food.
    expect: contradicted
  - id: exists-and-converges
    model: stock
    claim: exists(E) and converges(E)
    note: There is no positive equilibrium for r <= 1.
    expect: contradicted
  - id: converges-where-it-exists
    model: stock
    claim: exists(E) implies converges(E)
    note: Logistic growth.
    expect: confirmed
  - id: line-of-rest-points
    model: friction
    claim: globally_stable(O, x^2 + y^2)
    note: Every point with y = 0 is an equilibrium.
    expect: contradicted
  - id: extreme-at-a-kink
    model: kink
    start: (1, 0)
    claim: limsup(min(x, y)) <= 0
    note: On the unit circle min(x, y) reaches 1/sqrt(2), where it has no derivative.
    expect: contradicted
  - id: both-sides-of-a-threshold
    model: stock
    claim:
      - r < 1 implies persistent()
      - r > 1 implies converges(E)
    note: The first line is false. That E is absent there must not hide it.
    expect: contradicted
  - id: uniform-from-one-start
    model: kink
    start: (1, 0)
    claim: uniformly_bounded()
    note: The only trajectory is the unit circle.
    expect: confirmed
