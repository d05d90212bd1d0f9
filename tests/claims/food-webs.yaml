# Textbook results on interacting species, each with a known proof or counterexample.
symcheck: 1

models:
  holling:
    equations:
      x: r*x*(1 - x/K) - a*x*y/(h + x)
      y: e*a*x*y/(h + x) - d*y
    parameters: [r, K, a, h, e, d]
  competition:
    equations:
      x: x*(1 - x - a*y)
      y: r*y*(1 - y - b*x)
    parameters: [a, b, r]
  mutualism:
    equations:
      x: x*(1 - x + a*y)
      y: r*y*(1 - y + b*x)
    parameters: [a, b, r]
  chain:
    equations:
      x: x*(1 - x - a*y)
      y: y*(b*x - m - c*z)
      z: z*(g*y - n)
    parameters: [a, b, c, g, m, n]
  teacup:
    equations:
      x: x*(1 - x) - a1*x*y/(1 + b1*x)
      y: a1*x*y/(1 + b1*x) - a2*y*z/(1 + b2*y) - d1*y
      z: a2*y*z/(1 + b2*y) - d2*z
    parameters: [a1, b1, a2, b2, d1, d2]
  root:
    equations:
      x: -sqrt(x)
  repelling-cycle:
    equations:
      x: -y + x*(x^2 + y^2 - 1)
      y: x + y*(x^2 + y^2 - 1)
    states: real

points:
  EK: (K, 0)
  Es: {solve: "(xs, ys)"}
  Ec: {solve: "(xc, yc, zc)"}
  O: (0, 0)

claims:
  - {id: holling-bounded, claim: uniformly_bounded(), expect: proved}
  - {id: holling-prey-bound, claim: limsup(x) <= K, expect: proved}
  - {id: holling-prey-bound-strict, claim: limsup(x) < K, expect: contradicted}
  - {id: holling-prey-always, claim: always(x <= K), expect: contradicted}
  - id: holling-prey-from-start
    claim: always(x <= max(initial(x), K))
    expect: proved
  - id: holling-sum
    claim: limsup(x + y/e) <= K*(r + d)^2/(4*r*d)
    expect: proved
  - id: holling-sum-too-small
    claim: limsup(x + y/e) <= K
    expect: contradicted
  - {id: holling-starves, given: e*a*K/(h + K) < d, claim: globally_stable(EK), expect: proved}
  - {id: holling-persists, given: e*a*K/(h + K) > d, claim: persistent(), expect: proved}
  - {id: holling-no-cycles, claim: no_cycles(), expect: contradicted}
  - {id: holling-small-capacity, given: K < h, claim: globally_stable(Es), expect: proved}
  - {id: holling-always-stable, claim: globally_stable(Es), expect: contradicted}
  - {id: holling-response, claim: "increasing(a*x/(h + x), a) and decreasing(xs, a)", expect: proved}
  - {id: pole, claim: "decreasing(1/(h - K), h)", expect: contradicted}
  - {id: constant, claim: "increasing(xs, K)", expect: contradicted}
  - {id: weak-competition, model: competition, given: a*b < 1, claim: globally_stable(Es), expect: proved}
  - {id: competition-acyclic, model: competition, claim: no_cycles(), expect: proved}
  - {id: exclusion, model: competition, given: a < 1 < b, claim: extinct(y)}
  - {id: bistable, model: competition, given: [a > 1, b > 1], claim: extinct(y), expect: contradicted}
  - {id: square-invariant, model: competition, claim: invariant(x < 1 and y < 1), expect: proved}
  - {id: mutualism-bounded, model: mutualism, claim: bounded(), expect: contradicted}
  - {id: mutualism-weak, model: mutualism, given: a*b < 1, claim: globally_stable(Es), expect: proved}
  - {id: mutualism-square, model: mutualism, claim: invariant(x < 1 and y < 1), expect: contradicted}
  - {id: chain-global, model: chain, claim: globally_stable(Ec), expect: proved}
  - {id: chain-bounded, model: chain, claim: uniformly_bounded(), expect: proved}
  - {id: chain-mean, model: chain, given: exists(Ec), claim: average(y) == n/g}
  - {id: teacup-bounded, model: teacup, claim: nonnegative() and uniformly_bounded(), expect: proved}
  - {id: teacup-persists, model: teacup, claim: persistent(z), expect: contradicted}
  - id: root-reaches-zero
    model: root
    claim: always(x > 0)
    note: The solution (sqrt(x0) - t/2)^2 reaches 0, so no argument from uniqueness may be used.
    expect: [contradicted, undecided]
  - {id: repelling-cycle, model: repelling-cycle, claim: no_cycles(), expect: contradicted}
  - {id: disc, model: repelling-cycle, claim: invariant(x^2 + y^2 <= 1), expect: proved}
  - {id: larger-disc, model: repelling-cycle, claim: invariant(x^2 + y^2 <= 1.01), expect: contradicted}
  - {id: inside-the-cycle, model: repelling-cycle, given: x^2 + y^2 < 1/2, claim: globally_stable(O)}
  - id: tied-to-its-start
    model: competition
    values: {a: 2, b: 2, r: 1}
    claim: forall(x > y implies extinct(y))
    note: (0, 1) is stable too, but no start with x > y reaches it, since the diagonal is invariant.
  - id: many-roots
    symbols: {u: real}
    claim: >-
      roots(u*(u^2 - 1)*(u^2 - 4)*(u^2 - 9)*(u^2 - 16)*(u^2 - 25)*(u^2 - 36)*(u^2 - 49), u) == 15
    expect: proved
