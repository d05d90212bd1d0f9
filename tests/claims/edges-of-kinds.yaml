# Delays, fractional order, maps and diffusion where a general rule would mislead.
symcheck: 1

models:
  drifting: {states: real, delays: [tau], equations: {x: exp(-tau) - 1/2 - x(t - tau)}}
  touching:
    states: real
    delays: [tau]
    parameters: [c]
    equations: {x: y, y: -2*y - 5*x - c*x(t - tau), z: -z(t - tau)/2}
  hayes:
    states: real
    delays: [tau]
    parameters: {a: real, b: real}
    equations: {x: -a*x - b*x(t - tau) + x(t - tau)^3}
  hutchinson: {delays: [tau], parameters: [r], equations: {x: r*x*(1 - x(t - tau))}}
  recovery:
    delays: [tau]
    parameters: [b, g]
    equations: {S: -b*S*I + g*I(t - tau), I: b*S*I - g*I(t - tau)}
  spiral: {order: alpha, states: real, parameters: [p, alpha], equations: {x: p*x - y, y: x + p*y}}
  sirs:
    order: alpha
    parameters: [b, g, w, alpha]
    equations: {S: -b*S*I + w*R, I: b*S*I - g*I, R: g*I - w*R}
  logistic: {time: discrete, parameters: [r], equations: {x: r*x*(1 - x)}}
  ricker: {time: discrete, parameters: [r], equations: {x: x*exp(r*(1 - x))}}
  clipped: {time: discrete, parameters: [r], equations: {x: "r*x*max(0, 1 - x)"}}
  patches:
    time: discrete
    parameters: {k: real}
    equations: {x: (x + y)/4 + 1/2 + k*(x - y)/2, y: (x + y)/4 + 1/2 - k*(x - y)/2}
  pinning:
    parameters: [d]
    equations: {u: u^2*v - u, v: u - u^2*v}
    diffusion: {u: 1, v: d}

claims:
  - id: a-coordinate-that-changes-sign-is-no-crossing
    says: The roots solve s + exp(-s tau) = 0 and cross at pi/2. The equilibrium passes 0 at log 2.
    model: drifting
    claim: critical_delay((exp(-tau) - 1/2), tau) ~= 1.571
    expect: confirmed

  - id: roots-that-only-touch-the-axis
    says: With c = 4 the frequencies solve (w^2 - 3)^2 = 0, so a pair touches at 2 pi/(3 sqrt 3).
    model: touching
    values: {c: 4}
    claim: critical_delay((0, 0, 0), tau) ~= 1.209
    expect: confirmed

  - id: a-narrow-window-of-instability
    says: A little more feedback opens a window around that delay.
    model: touching
    values: {c: "4.000001"}
    given: tau < 3
    claim: stable((0, 0, 0))
    expect: contradicted

  - id: eleven-digits-are-not-equal
    says: The Hopf point is at pi/2.
    model: hayes
    values: {a: 0, b: 1}
    claim: hopf((0), tau == 1.57079632679)
    expect: contradicted

  - id: a-zero-root-hides-no-positive-one
    says: s - 1 + exp(-2 s) vanishes at 0, falls there, and grows without bound.
    model: hayes
    values: {a: -1, b: 1, tau: 2}
    claim: stable((0))
    expect: contradicted

  - id: a-cycle-just-inside-the-hypothesis
    says: The equilibrium is unstable for r tau > pi/2.
    model: hutchinson
    given: r*tau < 2
    start: [0.5]
    claim: converges((1))
    expect: contradicted

  - id: a-conserved-total-with-a-delay
    says: On S + I = 1 the roots solve s - 1/2 + exp(-s tau) = 0, and cross at 2 pi/(3 sqrt 3).
    model: recovery
    values: {b: 1.5, g: 1}
    given: S + I == 1
    claim: hopf((g/b, 1 - g/b), tau ~= 1.209)
    expect: confirmed

  - id: a-critical-order-that-is-a-round-number
    says: The eigenvalues 1 + i and 1 - i have the argument pi/4.
    model: spiral
    values: {p: 1}
    claim: hopf((0, 0), alpha ~= 0.50)
    expect: confirmed

  - id: a-critical-order-above-one
    says: The eigenvalues -1 + i and -1 - i have the argument 3 pi/4, beyond the orders that are judged.
    model: spiral
    values: {p: -1}
    claim: hopf((0, 0), alpha == 1.5)
    expect: undecided

  - id: a-critical-order-that-a-hypothesis-excludes
    model: spiral
    given: alpha < 0.2
    claim: hopf((0, 0), alpha == 0.5)
    expect: vacuous

  - id: a-critical-order-within-the-level-set
    says: The eigenvalues there are negative, so every order below 2 is stable.
    model: sirs
    given: [b < g, S + I + R == 1]
    claim: critical_order((1, 0, 0)) < 0.5
    expect: contradicted

  - id: a-superstable-point-is-not-chaos
    says: At r = 2 the orbit tends to 1/2, where the multiplier is 0.
    model: logistic
    values: {r: 2}
    start: [0.1]
    claim: chaotic()
    expect: contradicted

  - id: an-orbit-that-hits-zero
    says: At r = 4 the orbit of 1/2 goes to 1, and then to 0.
    model: logistic
    given: [x < 1, 1 < r <= 4]
    claim: persistent()
    expect: contradicted

  - id: an-orbit-that-comes-ever-nearer-to-zero
    says: At r = 4 almost every orbit is dense in [0, 1], which no finite run can show.
    model: logistic
    values: {r: 4}
    start: [0.3]
    claim: persistent()
    expect: undecided

  - id: a-reciprocal-that-has-no-bound
    model: logistic
    values: {r: 4}
    start: [0.3]
    claim: limsup(1/x) < 1e12
    expect: undecided

  - id: chaos-above-a-low-floor
    says: The orbit stays above the second image of 1/2, which is about 1e-4.
    model: logistic
    values: {r: 3.9999}
    start: [0.3]
    claim: persistent()
    expect: confirmed

  - id: chaos-with-deep-crashes
    says: The orbit stays above the second image of 1/r, which is about 1e-21.
    model: ricker
    values: {r: 5}
    start: [0.3]
    claim: persistent()
    expect: confirmed

  - id: a-bound-that-a-cycle-attains
    says: The map's greatest value is exp(r - 1)/r.
    model: ricker
    claim: limsup(x) <= exp(r - 1)/r
    expect: confirmed

  - id: orbits-land-on-a-repelling-point
    says: Almost every orbit leaves [0, 1] and is sent to 0, although the multiplier there is 5.
    model: clipped
    values: {r: 5}
    claim: converges((0))
    expect: confirmed

  - id: an-unstable-direction-that-the-hypothesis-excludes
    says: On the diagonal the map is x/2 + 1/2. Across it the multiplier is -2.
    model: patches
    values: {k: -2}
    given: x == y
    claim: globally_stable((1, 1))
    expect: confirmed

  - id: waves-leave-the-level-set
    says: The mode q has the determinant q (4 - d) + d q^2, although the uniform total is fixed.
    model: pinning
    values: {d: 10}
    given: u + v == 5/2
    claim: turing((2, 1/2))
    expect: confirmed
