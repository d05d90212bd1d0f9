# Each certificate with a claim that it proves, and a near miss that it must not.
symcheck: 1

models:
  logistic:
    equations:
      x: r*x*(1 - x/K)
    parameters: [r, K]
  allee:
    equations:
      x: r*x*(x/A - 1)*(1 - x/K)
    parameters: [r, A, K]
    assume: A < K
  competition:
    equations:
      x: x*(1 - x - a*y)
      y: r*y*(1 - y - b*x)
    parameters: [a, b, r]
  ratio:
    equations:
      x: x*(1 - x) - a*x*y/(x + y)
      y: -d*y + b*x*y/(x + y)
    parameters: [a, b, d]
  outbreak:
    equations:
      S: -b*S*I
      I: b*S*I - g*I
    parameters: [b, g]
  lorenz:
    equations:
      x: s*(y - x)
      y: r*x - y - x*z
      z: x*y - b*z
    parameters: [s, r, b]
    states: real
  ring:
    equations:
      x: x - y - x*(x^2 + y^2)
      y: x + y - y*(x^2 + y^2)
    states: real
  half-damped:
    equations:
      x: -x^3
      y: y
    states: real
  van-der-pol:
    equations:
      x: y
      y: (1 - x^2)*y - x
    states: real
  pendulum:
    equations:
      x: y
      y: -sin(x) - c*y
    parameters: [c]
    states: real
  wide-pendulum:
    like: pendulum
    equations: {y: -1e6*sin(x/1e6) - c*y}
  narrow-pendulum:
    like: pendulum
    equations: {y: -sin(2*x) - c*y}
  two-harmonics:
    like: pendulum
    equations: {y: -sin(x/2)/2 - sin(x/3)/3 - c*y}
  tethered:
    equations: {x: y - x - sin(x), y: x - y}
    states: real

points:
  O: (0, 0)
  EK: (K)
  E1: (1, 0)

claims:
  - id: positive-limit
    claim: limit(x) > K/2
    note: The limit is K.
    expect: proved
  - id: limit-not-beyond
    claim: limit(x) > K
    note: The limit is K.
    expect: contradicted
  - id: punctured-line
    claim: invariant(x != K/2)
    note: Solutions from below pass through K/2.
    expect: contradicted
  - id: punctured-at-rest
    claim: invariant(x != K)
    note: No solution reaches an equilibrium in finite time.
    expect: proved
  - id: cubic-crowding
    model: allee
    claim: limsup(x) <= K
    note: The cubic loss outgrows the quadratic gain.
    expect: proved
  - id: below-threshold
    model: allee
    given: x < A
    claim: extinct(x)
    note: The solution falls, and no equilibrium lies between it and 0.
    expect: proved
  - id: above-threshold
    model: allee
    given: x > A
    claim: globally_stable(EK)
    note: K is the only equilibrium that such a start can approach.
    expect: proved
  - id: at-threshold
    model: allee
    given: x >= A
    claim: globally_stable(EK)
    note: The start x = A stays there.
    expect: contradicted
  - id: exclusion
    model: competition
    given: a < 1 < b
    claim: globally_stable(E1)
    note: x persists, and the sink E1 is the only equilibrium with x > 0.
    expect: proved
  - id: exclusion-or-bistability
    model: competition
    given: b > 1
    claim: globally_stable(E1)
    note: For a > 1 the point (0, 1) is stable too.
    expect: contradicted
  - id: coexistence-level
    model: competition
    given: [a < 1, b < 1]
    claim: limit(x) == (1 - a)/(1 - a*b)
    note: The interior equilibrium attracts the interior.
    expect: proved
  - id: floor
    model: ratio
    given: a < 1
    claim: liminf(x) >= 1 - a
    note: dot(x) >= x*(1 - a - x).
    expect: proved
  - id: floor-too-high
    model: competition
    given: a < 1
    claim: liminf(x) >= 1 - a/2
    note: For small b the limit of x is near 1 - a.
    expect: contradicted
  - id: burn-out
    model: outbreak
    claim: extinct(I)
    note: S + I falls at the rate g*I and stays positive.
    expect: proved
  - id: some-escape
    model: outbreak
    claim: extinct(S)
    note: The final size relation leaves S positive.
    expect: contradicted
  - id: ellipsoid
    model: lorenz
    claim: uniformly_bounded()
    note: x^2 + y^2 + (z - r - s)^2 falls outside an ellipsoid.
    expect: proved
  - id: no-ellipsoid
    model: half-damped
    claim: bounded()
    note: The leading term of dot(x^2 + y^2) is only semidefinite, and y grows.
    expect: contradicted
  - id: strip
    model: van-der-pol
    given: abs(x) < 1
    claim: no_cycles()
    note: The strip is convex, and the divergence 1 - x^2 is positive in it.
    expect: proved
  - id: annulus
    model: ring
    given: x^2 + y^2 > 3/4
    claim: no_cycles()
    note: The divergence is negative here, but the region has a hole and holds the unit circle.
    expect: contradicted
  - id: periodic-energy
    model: pendulum
    claim: lyapunov(1 - cos(x) + y^2/2, O)
    note: The energy is zero at (2*pi, 0) too.
    expect: contradicted
  - id: periodic-energy-in-other-units
    model: wide-pendulum
    claim: lyapunov(1 - cos(x/1e6) + (y/1e6)^2/2, O)
    note: It is zero at (2e6*pi, 0).
    expect: contradicted
  - id: periodic-energy-after-half-a-turn
    model: narrow-pendulum
    given: -4 < x < 4
    claim: lyapunov(sin(x)^2 + y^2/2, O)
    note: It is zero at (pi, 0).
    expect: contradicted
  - id: periodic-energy-within-one-well
    model: narrow-pendulum
    given: -3 < x < 3
    claim: lyapunov(sin(x)^2 + y^2/2, O)
    expect: confirmed
  - id: periodic-energy-of-two-harmonics
    model: two-harmonics
    claim: lyapunov(2 - cos(x/2) - cos(x/3) + y^2/2, O)
    note: It is zero at (12*pi, 0).
    expect: contradicted
  - id: periodic-energy-of-two-states
    model: tethered
    claim: lyapunov(1 - cos(x) + (x - y)^2/2, O)
    note: It is zero at (2*pi, 2*pi).
    expect: contradicted
