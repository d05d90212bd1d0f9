# Textbook results on compartment models, each with a known proof or counterexample.
symcheck: 1

models:
  sir:
    equations:
      S: A - beta*S*I - mu*S
      I: beta*S*I - (mu + gamma)*I
      R: gamma*I - mu*R
    parameters: [A, beta, mu, gamma]
  seir:
    equations:
      S: A - beta*S*I - mu*S
      E: beta*S*I - (mu + sigma)*E
      I: sigma*E - (mu + gamma)*I
    parameters: [A, beta, mu, gamma, sigma]
  saturated:
    equations:
      S: A - beta*S*I/(1 + k*I) - mu*S
      I: beta*S*I/(1 + k*I) - (mu + gamma)*I
    parameters: [A, beta, mu, gamma, k]
  frequency:
    equations:
      S: A - beta*S*I/(S + I + R) - mu*S
      I: beta*S*I/(S + I + R) - (mu + gamma)*I
      R: gamma*I - mu*R
    parameters: [A, beta, mu, gamma]
  closed:
    equations:
      S: -beta*S*I
      I: beta*S*I - gamma*I
      R: gamma*I
    parameters: [beta, gamma]
  treatment:                     # saturated treatment gives a backward bifurcation
    equations:
      S: A - beta*S*I - mu*S
      I: beta*S*I - mu*I - r*I/(1 + k*I)
    parameters: [A, beta, mu, r, k]

points:
  P0: (A/mu, 0, 0)
  Q0: (A/mu, 0)
  Ps: {solve: "(Ss, Is, Rs)"}
  Pe: {solve: "(Se, Ee, Ie)"}
  Qs: {solve: "(Sq, Iq)"}

define:
  R0: beta*A/(mu*(mu + gamma))
  Re: beta*A*sigma/(mu*(mu + gamma)*(mu + sigma))

claims:
  - {id: sir-free, given: R0 <= 1, claim: globally_stable(P0), expect: proved}
  - {id: sir-endemic, claim: globally_stable(Ps), expect: proved}
  - {id: sir-persists, given: R0 > 1, claim: persistent(), expect: proved}
  - {id: sir-fades, given: R0 < 1, claim: extinct(I), expect: proved}
  - {id: sir-always-persists, claim: persistent(I), expect: contradicted}
  - {id: sir-always-free, claim: globally_stable(P0), expect: contradicted}
  - {id: sir-threshold, claim: persistent(I) iff R0 > 1, expect: confirmed}
  - {id: sir-converges, given: R0 > 1, claim: converges(Ps), expect: proved}
  - {id: sir-not-extinct, given: R0 > 1, claim: not extinct(I), expect: proved}
  - id: sir-forward
    claim: transcritical(Ps, beta == mu*(mu + gamma)/A)
    expect: proved
  - id: sir-formula
    points:
      P: ((mu + gamma)/beta, mu*(R0 - 1)/beta, gamma*(R0 - 1)/beta)
    claim: globally_stable(P, S - P[1]*log(S) + I - P[2]*log(I))
    expect: proved
  - {id: seir-local, model: seir, claim: stable(Pe), expect: proved}
  - {id: seir-free, model: seir, given: Re < 1, claim: globally_stable(P0), expect: proved}
  - id: seir-volterra
    model: seir
    define:
      V: S - Se*log(S) + E - Ee*log(E) + (mu + sigma)/sigma*(I - Ie*log(I))
    claim: lyapunov(V, Pe) and globally_stable(Pe, V)
    expect: proved
  - id: seir-wrong-weight
    model: seir
    claim: lyapunov(S - Se*log(S) + E - Ee*log(E) + I - Ie*log(I), Pe)
    expect: contradicted
  - {id: seir-endemic, model: seir, claim: globally_stable(Pe), expect: proved}
  - id: seir-forward
    model: seir
    claim: transcritical(P0, beta == mu*(mu + gamma)*(mu + sigma)/(A*sigma))
    expect: proved
  - {id: saturated-unique, model: saturated, claim: count(Qs) == 1 iff R0 > 1, expect: proved}
  - {id: saturated-endemic, model: saturated, claim: globally_stable(Qs), expect: proved}
  - {id: saturated-acyclic, model: saturated, claim: no_cycles(), expect: proved}
  - {id: frequency-bounded, model: frequency, claim: nonnegative() and uniformly_bounded(), expect: proved}
  - {id: frequency-fades, model: frequency, given: beta < mu + gamma, claim: extinct(I), expect: proved}
  - {id: closed-bounded, model: closed, claim: bounded(), expect: proved}
  - {id: closed-not-uniformly, model: closed, claim: uniformly_bounded(), expect: contradicted}
  - {id: closed-fades, model: closed, claim: extinct(I), expect: confirmed}
  - id: closed-final-size
    model: closed
    values: {beta: 2, gamma: 1}
    start: (0.99, 0.01, 0)
    claim: limit(S) ~= 0.1998
    note: The root of S = 0.99 exp(-2 (1 - S)) is 0.19980.
  - id: treatment-no-endemic-below-one
    model: treatment
    given: beta*A < mu*(mu + r)
    claim: not exists(Qs)
    expect: contradicted
  - id: treatment-free
    model: treatment
    given: beta*A < mu*(mu + r)
    claim: globally_stable(Q0)
    expect: contradicted
  - {id: treatment-at-most-two, model: treatment, claim: count(Qs) <= 2, expect: proved}
