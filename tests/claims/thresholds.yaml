# Claims that fail only at a threshold itself. At R0 = 1 the infection dies out, slowly:
# on the limit set S <= A/mu, so I never rises. Likewise x' = -x^2 at r = 1.
symcheck: 1
models:
  sir:
    equations: {S: A - b*S*I - mu*S, I: b*S*I - (mu + g)*I}
    parameters: [A, b, mu, g]
  logistic:
    equations: {x: x*(r - 1 - x)}
    parameters: [r]
claims:
  - {id: persists-from-one, given: b*A >= mu*(mu + g), claim: persistent(), expect: contradicted}
  - {id: dies-only-below, claim: extinct(I) iff b*A < mu*(mu + g), expect: contradicted}
  - {id: logistic-persists, model: logistic, given: r >= 1, claim: persistent(), expect: contradicted}
  - {id: dies-at-one, given: b*A == mu*(mu + g), claim: extinct(I), expect: confirmed}
