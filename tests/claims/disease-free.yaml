# Extinction below a threshold, and near misses in which the linearisation misleads.
symcheck: 1

models:
  seirs:
    equations:
      S: A - b*S*I - m*S + w*R
      E: b*S*I - (s + m)*E
      I: s*E - (g + m + d)*I
      R: g*I - (m + w)*R
    parameters: [A, b, m, w, s, g, d]
  staged:
    equations:
      S: A - b*S*I/(1 + a*(S + I)) - m*S + g*I
      E: b*S*I/(1 + a*(S + I)) - (s + m)*E
      F: s*E - (k + m)*F
      I: k*F - (g + m + d)*I
    parameters: [A, b, a, m, s, k, g, d]
  standard:
    equations:
      S: A - b*S*I/(S + E + I + R) - m*S
      E: b*S*I/(S + E + I + R) - (s + m)*E
      I: s*E - (g + m)*I
      R: g*I - m*R
    parameters: [A, b, m, s, g]
  superlinear:
    equations:
      S: 1 - b*S*I*(1 + a*I) - S
      E: b*S*I*(1 + a*I) - 2*E
      I: E - I
    parameters: [b, a]
  treated:
    equations:
      S: 10 - b*S*I - S
      I: b*S*I - I - c*I/(1 + 10*I)
    parameters: [b, c]
  chain:
    equations:
      x: r*x*(1 - x/K) - a*x*y/(1 + h*x)
      y: e*a*x*y/(1 + h*x) - m*y - c*y*z
      z: f*c*y*z - n*z
    parameters: [r, K, a, h, e, m, c, f, n]
  allee:
    equations:
      x: x*(x - 1/4)*(1 - x) - x*y
      y: e*x*y - m*y
    parameters: [e, m]
  defence:
    equations:
      x: x*(1 - x/10) - x*y/(1 + x^2)
      y: x*y/(1 + x^2) - m*y
    parameters: [m]

claims:
  - id: seirs
    model: seirs
    given: b*A*s < m*(s + m)*(g + m + d)
    claim: globally_stable((A/m, 0, 0, 0))
    expect: proved
  - id: seirs-at-threshold
    model: seirs
    given: b*A*s <= m*(s + m)*(g + m + d)
    claim: globally_stable((A/m, 0, 0, 0))
    expect: proved
  - id: seirs-extinct
    model: seirs
    given: b*A*s < m*(s + m)*(g + m + d)
    claim: extinct(I)
    expect: proved
  - id: seirs-wrong-threshold
    model: seirs
    given: b*A*s < 2*m*(s + m)*(g + m + d)
    claim: globally_stable((A/m, 0, 0, 0))
    expect: contradicted
  - id: staged
    model: staged
    given: b*A*s*k < (m + a*A)*(s + m)*(k + m)*(g + m + d)
    claim: globally_stable((A/m, 0, 0, 0))
    expect: proved
  - id: standard
    model: standard
    given: b*s < (s + m)*(g + m)
    claim: globally_stable((A/m, 0, 0, 0))
    expect: proved
  - id: standard-extinct
    model: standard
    given: b*s < (s + m)*(g + m)
    claim: extinct(I)
    expect: proved
  - id: superlinear
    model: superlinear
    given: b < 2
    claim: globally_stable((1, 0, 0))
    note: For large a there is a stable endemic state below the threshold.
    expect: contradicted
  - id: superlinear-extinct
    model: superlinear
    given: b < 2
    claim: extinct(I)
    expect: contradicted
  - id: backward
    model: treated
    given: 10*b < 1 + c
    claim: globally_stable((10, 0))
    note: Treatment saturates, so the bifurcation is backward.
    expect: contradicted
  - id: prey-only
    model: chain
    given: e*a*K/(1 + h*K) < m
    claim: globally_stable((K, 0, 0))
    expect: proved
  - id: allee-predator
    model: allee
    given: e < m
    claim: extinct(y)
    expect: proved
  - id: allee-prey
    model: allee
    given: e < m
    claim: globally_stable((1, 0))
    note: The predator dies out, but so does a rare prey.
    expect: contradicted
  - id: defence
    model: defence
    given: m > 10/101
    claim: globally_stable((10, 0))
    note: The predator does best at x = 1, and not at the capacity.
    expect: contradicted
