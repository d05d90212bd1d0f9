# Words that range over states, instances or a parameter, inside logic and under hypotheses.
symcheck: 1

models:
  predation:  # Es = (m/(b - m), (1 - xs^2)/a) exists if b > 2m
    equations: {x: x*(1 - x) - a*x*y/(1 + x), y: b*x*y/(1 + x) - m*y}
    parameters: [a, b, m]
  centre:  # Es = (d/c, a) is surrounded by closed orbits
    equations: {x: x*(a - y), y: y*(c*x - d)}
    parameters: [a, c, d]
  harvest:  # a fold at h = 1/4, with the stable branch above 1/2
    equations: {x: x*(1 - x) - h}
    parameters: [h]
  flat:
    equations: {x: 2 + (p - 1)^9 - x}
    parameters: [p]
  budworm:
    equations: {x: x*(1 - x/10)/2 - x^2/(1 + x^2)}

points:
  E1: (1, 0)
  Ef: (m/(b - m), (1 - (m/(b - m))^2)/a)
  Es: {solve: "(xs, ys)"}
  P: {solve: "[us]"}

claims:
  - {id: centre-is-not-stable, model: centre, claim: possible(forall(stable(Es))), expect: [contradicted, undecided]}
  - {id: fold-is-not-stable, model: harvest, given: exists(P), claim: possible(forall(stable(P))), expect: contradicted}
  - {id: fold-denied, model: harvest, values: {h: 0.25}, claim: not forall(stable(P)), expect: proved}
  - {id: absent-is-not-unstable, claim: possible(forall(unstable(Ef))), expect: contradicted}
  - {id: no-instance-at-all, values: {a: 1, b: 0.3, m: 0.2}, claim: forall(stable(Es)), expect: vacuous}
  - {id: undefined-throughout, claim: not forall(log(a - b) > x), expect: confirmed}

  - {id: never-rises, claim: "possible(increasing(ys, a))", expect: contradicted}
  - {id: does-not-rise, claim: "not increasing(ys, a)", expect: proved}
  - {id: range-by-premise, claim: "m < b implies increasing(Ef[1], m)", expect: proved}
  - {id: branch-by-premise, model: harvest, claim: "stable(P) implies decreasing(us, h)", expect: proved}
  - {id: denied-on-a-range, claim: "b > 1 implies not increasing((b - 1)^2, b)", expect: contradicted}
  - {id: sign-of-the-slope, claim: "increasing((b - 1)^2, b) iff b > 1", expect: undecided}
  - {id: monotone-hypothesis, given: "increasing(b/m, b)", claim: b/m > 0, expect: proved}
  - {id: pole-on-a-branch, model: centre, claim: "increasing(1/(1 - xs), d)", expect: contradicted}
  - {id: pole-under-a-premise, model: centre, claim: "a < c implies increasing(1/(1 - xs), d)", expect: contradicted}
  - {id: pole-as-an-example, model: centre, claim: "possible(not increasing(1/(1 - xs), d))", expect: proved}
  - {id: value-beside-a-range, model: centre, claim: "d < 5 or decreasing(xs, d)", expect: contradicted}
  - {id: example-beside-a-range, model: centre, claim: "possible(increasing(xs, d) and d > 7)", expect: proved}
  - {id: pole-at-a-printed-end, vary: {a: [0, 1.01]}, claim: "increasing(a/(1 - a), a)", expect: proved}
  - {id: high-contact, model: flat, claim: "increasing(us, p)", expect: confirmed}

  - {id: at-opens-no-face, given: "at(diff(dot(x), x), x == 0, y == 0) > 0", claim: dot(x) < x, expect: proved}
  - id: roots-open-no-face
    given: roots(b*x - m*(1 + x), x, x >= 0) == 1
    claim: dot(x) < x
    expect: proved
  - id: root-and-state-share-a-name
    claim: roots(b*x - m*(1 + x), x, x > 0) == 1 implies x < 5
    expect: contradicted
  - {id: face-by-a-point, given: "(x, y) == E1", claim: dot(y) == 0, expect: proved}
  - {id: stable-on-its-face, given: y == 0, claim: stable(E1), expect: proved}
  - {id: equilibria-of-a-face, given: y == 0, claim: "only_equilibria((0, 0), E1)", expect: proved}
  - id: at-does-not-move-a-point
    values: {a: 1, b: 0.8, m: 0.2}
    claim: at(Es[1], m == 0.1) < at(Es[1], m == 0.2)
    expect: undecided

  # The equilibria are 4 - sqrt(11), 2 and 4 + sqrt(11); the middle one repels.
  - id: several-listed
    model: budworm
    claim: [P ~= 0.683, stable(P), P ~= 2.000, unstable(P), P ~= 7.317]
    expect: proved
  - id: several-premises
    model: budworm
    claim: [P ~= 0.683 implies stable(P), P ~= 2.000 implies stable(P)]
    expect: contradicted
