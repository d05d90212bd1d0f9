# What one part of a claim takes for granted never narrows another.
symcheck: 1

model:
  equations:
    x: x*(1 - x) - x*y
    y: b*x*y - m*y
  parameters: [b, m]

points:
  E1: (1, 0)
  E2: (m/b, 1 - m/b)
  P: {solve: "(xs, ys)"}

claims:
  - id: false-beside-a-formula-point
    claim: unstable(E1) and stable(E2)
    note: For b < m, E1 is stable and E2 does not exist.
    expect: contradicted
  - id: false-beside-a-solved-point
    claim: [stable(P), b > m]
    expect: contradicted
  - id: false-under-a-premise
    claim: m > 1 implies (stable(P) and unstable(E1))
    expect: contradicted
  - id: false-inside-a-disjunction
    claim: m < 1 or (stable(P) and unstable(E1))
    expect: contradicted
  - id: false-inside-forall
    claim: forall(xs < 1 and dot(y) > (m*x - m)*y)
    note: The second part needs b > m, which the first takes for granted.
    expect: contradicted
  - id: false-link-of-a-chain
    claim: m < b < m/xs + 1
    expect: contradicted
  - id: false-beside-a-bifurcation
    claim: ["transcritical(E1, b == m)", stable(E1)]
    expect: contradicted
  - id: empty-part
    given: b < m
    claim: [stable(E1), stable(E2)]
    note: E2 never exists, so the second part alone says nothing.
    expect: vacuous
  - id: existence-and-stability
    claim: [exists(P) iff b > m, stable(P)]
    note: The trace is -xs and the determinant b*xs*ys.
    expect: proved
  - id: absence-is-no-example-against-a-part
    claim: possible(not stable(P))
    expect: contradicted
  - id: existence-and-stability-as-one-part
    claim: possible(not ((exists(P) iff b > m) and stable(P)))
    note: Under not, both stand in one part, where exists makes stable(P) false for b <= m.
    expect: proved
  - id: premise-never-met
    given: b < m
    claim: b > m implies stable(P)
    expect: proved
  - id: premise-met-without-the-point
    values: {b: 1, m: 2}
    claim: b > m/4 implies stable(P)
    expect: contradicted
  - id: either-point
    values: {b: 1, m: 2}
    claim: stable(E1) or stable(P)
    expect: proved
  - id: absent-point-is-not-stable-either
    values: {b: 1, m: 2}
    claim: not stable(P)
    note: A paper that speaks of the point at these values is wrong, whatever it says.
    expect: contradicted
  - id: threshold-over-a-range
    values: {m: 2}
    vary: {b: [1, 3]}
    claim: stable(P) iff b > m
    expect: proved
  - id: partial-derivative-where-the-total-is-meant
    claim: diff(b*xs, b) == 0
    note: b*xs is m along the branch.
    expect: undecided
  - id: false-with-either-derivative
    claim: diff(b*xs, b) < 0
    expect: contradicted
  - id: total-derivative
    claim: total_diff(P, m) == (1/b, -1/b)
    expect: proved
  - id: total-derivative-before-values
    values: {b: 4, m: 1}
    claim: total_diff(total_diff(xs, b), b) == 1/32
    note: 2m/b^3.
    expect: proved
  - id: gap-in-the-hypotheses
    given: (b - 1)*(b - 3) > 0
    claim: increasing(b^3 - 6*b^2 + 9*b, b)
    note: It rises on both pieces, but is 4 at b = 1 and 0 at b = 3.
    expect: contradicted
  - id: harmless-gap
    given: (b - 1)*(b - 3) > 0
    claim: increasing(b^3, b)
    expect: proved
  - id: hypothesis-inside-a-negation
    given: b > m
    claim: not decreasing((b - m)^2, b)
    expect: proved
  - id: forall-under-a-given-on-states
    given: x < m/b
    claim: forall(dot(y) < 0)
    note: It is false of all states, and true of those in given.
    expect: undecided
  - id: forall-false-within-given-too
    given: x < 2*m/b
    claim: forall(dot(y) < 0)
    expect: contradicted
