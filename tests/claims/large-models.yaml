# Models beyond cofactors and elimination. The decimals are numpy's eigenvalues and scipy's roots.
symcheck: 1

models:
  ring:  # SIS in eight patches
    equations:
      I1: 1*b*I1*(1 - I1) - g*I1 + m*(I8 + I2 - 2*I1)
      I2: 2*b*I2*(1 - I2) - g*I2 + m*(I1 + I3 - 2*I2)
      I3: 3*b*I3*(1 - I3) - g*I3 + m*(I2 + I4 - 2*I3)
      I4: 4*b*I4*(1 - I4) - g*I4 + m*(I3 + I5 - 2*I4)
      I5: 5*b*I5*(1 - I5) - g*I5 + m*(I4 + I6 - 2*I5)
      I6: 6*b*I6*(1 - I6) - g*I6 + m*(I5 + I7 - 2*I6)
      I7: 7*b*I7*(1 - I7) - g*I7 + m*(I6 + I8 - 2*I7)
      I8: 8*b*I8*(1 - I8) - g*I8 + m*(I7 + I1 - 2*I8)
    parameters: [b, g, m]
  stages:  # the first and the last infect
    equations:
      I1: b*(1 - I10)*I10 + c*I1 - (g1 + mu)*I1
      I2: g1*I1 - (g2 + mu)*I2
      I3: g2*I2 - (g3 + mu)*I3
      I4: g3*I3 - (g4 + mu)*I4
      I5: g4*I4 - (g5 + mu)*I5
      I6: g5*I5 - (g6 + mu)*I6
      I7: g6*I6 - (g7 + mu)*I7
      I8: g7*I7 - (g8 + mu)*I8
      I9: g8*I8 - (g9 + mu)*I9
      I10: g9*I9 - (g10 + mu)*I10
    parameters: [b, c, mu, g1, g2, g3, g4, g5, g6, g7, g8, g9, g10]

values:
  table: {b: 0.2, g: 0.5, m: 0.3}

points:
  Free: [0, 0, 0, 0, 0, 0, 0, 0]
  Clear: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
  Printed: [0.2476, 0.1957, 0.2600, 0.3728, 0.4835, 0.5677, 0.6162, 0.5880]
  Misprinted: [0.2476, 0.1957, 0.2600, 0.3728, 0.4835, 0.5677, 0.6162, 0.5890]

define:
  Rring: >-
    r0(Free, (I1, I2, I3, I4, I5, I6, I7, I8), (1*b*I1, 2*b*I2, 3*b*I3, 4*b*I4, 5*b*I5, 6*b*I6, 7*b*I7, 8*b*I8))
  Rstages: >-
    r0(Clear, (I1, I2, I3, I4, I5, I6, I7, I8, I9, I10), (b*I10 + c*I1, 0, 0, 0, 0, 0, 0, 0, 0, 0))
  survives: >-
    g1*g2*g3*g4*g5/((g1 + mu)*(g2 + mu)*(g3 + mu)*(g4 + mu)*(g5 + mu))
    *g6*g7*g8*g9/((g6 + mu)*(g7 + mu)*(g8 + mu)*(g9 + mu))

claims:
  - {id: radius, values: table, claim: Rring ~= 2.3442, expect: proved}
  - {id: radius-slip, values: table, claim: Rring ~= 2.3452, expect: contradicted}
  - {id: printed, values: table, claim: equilibrium(Printed) and stable(Printed)}
  - {id: printed-denied, values: table, claim: unstable(Printed), expect: contradicted}
  - {id: misprinted, values: table, claim: equilibrium(Misprinted), expect: contradicted}

  - {id: formula, model: stages, claim: Rstages == c/(g1 + mu) + b*survives/(g10 + mu), expect: proved}
  - {id: formula-slip, model: stages, claim: Rstages == c/(g1 + mu) + b*survives/g10, expect: contradicted}
  - id: negative-value  # R0 is a modulus, whatever the declared signs
    model: stages
    values: {b: 0, c: -1}
    claim: Rstages == 1/(g1 + mu)
  - id: value-set-aside  # a value that is put in early must still give way
    model: stages
    values: {b: 1, c: 1, mu: 1, g1: 1, g2: 1, g3: 1, g4: 1, g5: 1, g6: 1, g7: 1, g8: 1, g9: 1, g10: 1}
    claim: ["increasing(Rstages, c)", "diff(Rstages, c) == 1/2", "at(Rstages, c == 3) == 3/2 + 1/1024"]

  - id: rank-one  # the only eigenvalue that is not zero is the trace
    claim: spectral_radius([[b, b, b, b], [g, g, g, g], [m, m, m, m], [1, 1, 1, 1]]) == b + g + m + 1
    expect: proved
  - id: rank-two  # a larger entry makes the radius of a positive matrix larger
    claim: spectral_radius([[b, b, b, b], [g, g, g, g], [m, m, m, m], [1, 1, 1, 2]]) == b + g + m + 1
    expect: contradicted
