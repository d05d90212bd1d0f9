# Prey x, predator y and scavenger z. Both consumers eat the prey, and each gains from the other.
# The verdicts are on system (8) as printed. The reading yz gives the system that is analysed.
symcheck: 1

paper:
  title: Mathematical Modeling of the Dynamics of Prey-Predator with Scavenger in a Closed Habitat
  authors: [Adem Aman Hassen, Tarekegn Dinku Gelu]
  note: >-
    A model-labelled transcription (one made by an AI language model, and not checked by a person) from
    text extracted from the PDF, without its figures. The text gives no venue, year or DOI. The x in the
    beta2 and beta3 terms of (8) may come from the extraction, so check the original for any claim that
    the reading yz rescues. An alpha without a subscript is read as alpha1. The equilibria keep their
    first numbering, which Section 4 changes.

models:
  scaled:                        # systems (8) and (9); the first model is the default
    equations:
      x: x*(1 - alpha1*x) - beta1*x*y/(1 + x) - theta1*x*z/(1 + x)
      y: alpha2*x*y/(1 + x) + beta2*x*y/(1 + z) - theta2*y
      z: alpha3*x*z/(1 + x) + beta3*x*z/(1 + y) - theta3*z - theta4*z^2
    parameters: [alpha1, alpha2, alpha3, beta1, beta2, beta3, theta1, theta2, theta3, theta4]
  lotka-volterra:                # system (1)
    equations:
      x: x*(a - b*y)
      y: y*(-c + d*x)
    parameters: [a, b, c, d]
  logistic:                      # system (2)
    equations:
      x: x*(1 - b*x - y)
      y: y*(-c + x)
    parameters: [b, c]
  dimensional:                   # system (6)
    equations:
      X: A*X - B*X^2 - C*X*Y/(A1 + X) - D*X*Y/(A1 + X)
      Y: F*X*Y/(A1 + X) + G*X*Y/(A1 + Z) - E*Y
      Z: J*X*Y/(A1 + X) - K*X*Y/(A1 + Y) - H*Z - H*Z^2
    parameters: [A, A1, A2, A3, B, C, D, E, F, G, H, I, J, K]
  restored:                      # system (6) rebuilt from Table 1; only a reading uses it
    like: dimensional
    equations:
      X: A*X - B*X^2 - C*X*Y/(A1 + X) - D*X*Z/(A1 + X)
      Y: F*X*Y/(A1 + X) + G*Y*Z/(A3 + Z) - E*Y
      Z: J*X*Z/(A1 + X) + K*Y*Z/(A2 + Y) - H*Z - I*Z^2
  prey-predator:                 # system (11)
    equations:
      x: x*(1 - alpha1*x) - beta1*x*y/(1 + x)
      y: alpha2*x*y/(1 + x) - theta2*y
    parameters: [alpha1, alpha2, beta1, theta2]

readings:
  yz:
    why: The equilibria and Jacobians have y*z in the beta2 and beta3 terms, where (8) has x*y and x*z.
    model:
      equations:
        y: alpha2*x*y/(1 + x) + beta2*y*z/(1 + z) - theta2*y
        z: alpha3*x*z/(1 + x) + beta3*y*z/(1 + y) - theta3*z - theta4*z^2
  yz-and-theta4:
    like: yz
    why: The numerical equilibria fit theta4 = 0.1, the value in Figures 2 to 4, where their list has 0.01.
    values:
      main: {theta4: 0.1}

symbols:
  y0: positive                   # the initial values that appear in the boundedness proof
  z0: positive

values:
  fig1: {alpha1: 0.1, alpha2: 0.25, beta1: 0.3, theta2: 0.2}
  fig2: {beta2: 0.25, beta3: 0.6, theta2: 0.2, theta3: 0.3, theta4: 0.1}
  fig4: {alpha1: 0.1, alpha2: 0.25, alpha3: 0.01, beta1: 0.3, beta2: 0.35, beta3: 0.003,
         theta1: 0.04, theta2: 0.21, theta3: 0.035, theta4: 0.1}
  main: {alpha1: 0.1, alpha2: 0.25, alpha3: 0.01, beta1: 0.3, beta2: 0.4, beta3: 0.6,
         theta1: 0.5, theta2: 0.2, theta3: 0.3, theta4: 0.01}
  fig5: {alpha1: 0.1, alpha2: 0.25, alpha3: 0.01, beta1: 0.3, beta2: 0.4, beta3: 0.06,
         theta1: 0.5, theta2: 0.2, theta3: 0.3, theta4: 0.01}

points:
  E0: (0, 0, 0)
  E1: (1/alpha1, 0, 0)
  E3: (0, 0, -theta3/theta4)
  E4: >-
    (theta2/(alpha2 - theta2),
    alpha2*((alpha2 - theta2) - alpha1*theta2)/(beta1*(alpha2 - theta2)^2), 0)
  Exy:                           # E4 where the paper writes it as (x*, y*, 0)
    solve: (xh, yh, 0)
  E5:
    solve: (xb, 0, zb)
  E6: >-
    (0, (theta3*(beta2 - theta2) + theta2*theta4)/((beta3 - theta3)*(beta2 - theta2) - theta2*theta4),
    theta2/(beta2 - theta2))
  E7:
    solve: (xs, ys, zs)

define:
  # Boundedness: a weighted total, and the least of its weights
  w: alpha3*alpha2*x + beta1*alpha3*y + theta1*alpha2*z
  gamma: min(alpha3*alpha2, beta1*alpha3, theta1*alpha2)

  # The general Jacobian (10)
  J11: 1 - 2*alpha1*x - y*beta1/(1 + x)^2 - y*theta1/(1 + x)^2
  J22: -x*alpha2/(1 + x) - z*beta2/(1 + z) - theta2
  J33: x*alpha3/(1 + x) - y*beta3/(1 + y) - 2*theta4*z - theta3

  # The linearisation at E4, and the conditions that the paper marks with a nabla
  a11: (alpha2*theta2 - alpha1*alpha2*theta2 - alpha1*theta2^2 - theta2^2)/(alpha2*(alpha2 - theta2))
  a12: -beta1*theta2/alpha2
  a13: -theta1*theta2/alpha2
  a21: (alpha2 - theta2 - beta1*theta2)/beta1
  a33: >-
    (alpha2*beta3*(alpha2 - theta2) - alpha1*alpha2*theta2*beta3 - alpha1*theta2^2 - theta2^2)
    / (beta1*(alpha2 - theta2)^2 + alpha2*(alpha2 - theta2) - alpha1*alpha2*theta2)
    + theta2*alpha3/alpha2 - theta3
  M4: [[a11, a12, a13], [a21, 0, 0], [0, 0, a33]]
  six_conditions: >-
    alpha2 < 1 and theta3 < theta2*alpha3 and alpha3 < theta2
    and beta1*theta2 < beta3 and alpha2 < theta2 and alpha2 < beta1*theta2
  nabla: a11 < 0 and a12 < 0 and a33 < 0 and a11*a33 - a12*a21 < 0

  # The entries for E5 and E7, which the paper also calls a. Each is taken at the point in question.
  b11: ((1 + x)^2 - 2*alpha1*x*(1 + x)^2 - theta1*z)/(1 + x)^2
  b12: beta1*x/(1 + x)
  b13: theta1*x/(1 + x)
  b21: alpha2*y/(1 + x)^2
  b22: (alpha2*x*(1 + z) + beta2*z*(1 + x) - theta2*(1 + x)*(1 + z))/((1 + x)*(1 + z))
  b23: beta3*z/(1 + z)^2
  b31: alpha3*z/(1 + x)^2
  b32: beta3*z
  b33: (alpha3*z - 2*theta4*z*(1 + x) - theta3*(1 + x))/(1 + x)
  M5: [[b11, -b12, -b13], [0, b22, -b23], [-b31, -b32, b33]]
  M7: [[b11, -b12, -b13], [b21, b22, -b23], [-b31, -b32, b33]]

  # Their characteristic coefficients, and the quantities in conditions (i) and (iii)
  p2: -(b11 + b22)
  p1: b11*b22 + b11*b33 + b22*b33 - b13*b31
  p0: b12*b23*b31 + b22*b13*b31 - b11*b22*b33
  diagonal: b11 + b22 + b33
  hurwitz: p2*p1 - p0

  # The Lyapunov function, and the two forms given for its derivative
  V: x - xh - xh*log(x/xh) + y - yh - yh*log(y/yh) + z^2/2
  V_rate: (x - xh)*(1 - alpha1*x - beta1*y/(1 + x)) + (y - yh)*(alpha2*x/(1 + x) - theta2)
  V_simplified: >-
    -alpha1*(x - xh)^2 - (beta1 - alpha2)*(x - xh)*(y - yh)/((1 + x)*(1 + xh))
    - beta1*(x - xh)*(x*y - xh*yh)/((1 + x)*(1 + xh))

notation:
  xh: \hat{x}
  yh: \hat{y}
  xb: \bar{x}
  zb: \bar{z}
  xs: x^*
  ys: y^*
  zs: z^*
  Exy: E_{xy}

claims:
  # --- Introduction: two classical models

  - id: lotka-volterra
    where: Introduction, system (1)
    says: With three parameters set to 1, (c, 1) is a fixed point and positive solutions stay positive.
    model: lotka-volterra
    values: {a: 1, b: 1, d: 1}
    claim: equilibrium((c, 1)) and invariant(x > 0 and y > 0)
    expect: proved

  - id: logistic-settles
    where: Introduction, system (2)
    says: With logistic prey, the oscillations die down to a steady coexistence.
    model: logistic
    points:
      coexistence:
        solve: (xc, yc)
    claim: globally_stable(coexistence)
    expect: proved

  # --- Section 2: the model and its units

  - id: rearrangement
    where: System (7)
    says: System (7) is system (6) with its constants factored out.
    model: dimensional
    claim:
      - dot(X) == A*X*(1 - (B/A)*X) - C*X*Y/(A1*(1 + X/A1)) - D*X*Y/(A1*(1 + X/A1))
      - dot(Y) == -E*Y + F*X*Y/(A1*(1 + X/A1)) + G*X*Y/(A1*(1 + Z/A1))
      - dot(Z) == -H*Z - H*Z^2 + G*X*Y/(A1*(1 + X/A1)) + K*X*Y/(A1*(1 + X/A1))
    doubt: Every product in (6) and (7) came out as XY, so their letters are not reliable.
    expect: contradicted

  - id: rescaling
    where: System (8)
    says: In new units, system (6) becomes system (8).
    claim: >-
      rescales(dimensional, X == A1*x, Y == A2*y, Z == A3*z, time == t/A,
      alpha1 == A1*B/A, beta1 == A2*C/(A*A1), theta1 == A3*D/(A*A1), alpha2 == F/A, beta2 == G/A,
      theta2 == E/A, alpha3 == J/A, beta3 == K/A, theta3 == H/A, theta4 == I*A3/A)
    doubt: Every product in (6) came out as XY, and A2, A3 and I do not appear in it.
    expect: contradicted
    readings:
      restored:
        like: yz
        why: Table 1 and the list of new parameters suggest another form of (6).
        claim: >-
          rescales(restored, X == A1*x, Y == A2*y, Z == A3*z, time == t/A,
          alpha1 == A1*B/A, beta1 == A2*C/(A*A1), theta1 == A3*D/(A*A1), alpha2 == F/A, beta2 == G/A,
          theta2 == E/A, alpha3 == J/A, beta3 == K/A, theta3 == H/A, theta4 == I*A3/A)
        expect: proved

  # --- Positivity

  - id: growth-rates
    where: Proof of the positivity theorem
    says: Each population is its initial value times the exponential of the integral of this rate.
    role: step
    claim:
      - dot(x)/x == 1 - alpha1*x - beta1*y/(1 + x) - theta1*y/(1 + x)
      - dot(y)/y == alpha2*x/(1 + x) + beta2*x/(1 + z) - theta2
      - dot(z)/z == alpha3*x/(1 + x) + beta3*x/(1 + x) - theta3 - theta4*z
    doubt: The letters x, y and z may have been confused in the extraction.
    expect: contradicted

  - id: positivity
    where: Positivity theorem
    says: Populations never turn negative, and those that start positive stay so.
    uses: [growth-rates]
    claim: nonnegative() and invariant(x > 0 and y > 0 and z > 0)
    expect: proved

  # --- Boundedness. Midway, the proof fixes alpha1, beta2 and beta3.

  - id: prey-logistic
    where: Proof of the boundedness theorem
    says: The prey grows no faster than logistically.
    role: step
    claim: dot(x) <= x*(1 - alpha1*x)
    expect: proved

  - id: prey-curve
    where: Proof of the boundedness theorem
    says: So the prey stays under this curve from time 0 on.
    role: step
    uses: [prey-logistic]
    claim: always(x <= 1/(exp(-time())/initial(x) + alpha1))
    expect: contradicted

  - id: prey-below-1
    where: Proof of the boundedness theorem
    says: From some time on, the prey is below 1.
    role: step
    uses: [prey-curve]
    claim: eventually(x < 1)
    expect: contradicted

  - id: total-derivative
    where: Proof of the boundedness theorem
    says: In the derivative of the weighted total w, the terms for eating the prey cancel.
    role: step
    claim: >-
      dot(w) == alpha3*alpha2*x*(1 - alpha1*x) + beta1*alpha3*(beta2*z0*y/(1 + z0) - theta2*y)
      + theta1*alpha2*(beta3*y0*z/(1 + y0) - theta3*z - theta4*z^2)
    expect: contradicted
    readings:
      current-values:
        like: yz
        why: A derivative at time t has the current y and z in place of the initial ones.
        define: {y0: y, z0: z}
        expect: proved

  - id: total-linear
    where: Proof of the boundedness theorem
    says: For the chosen parameters, the growth of w has three successive bounds, the last linear in w.
    role: step
    uses: [prey-below-1, total-derivative]
    set: {alpha1: 1, beta2: (1 + z0)/z0, beta3: (1 + y0)/y0}
    claim:
      - dot(w) <= alpha3*alpha2*x*(1 - x) + beta1*alpha3*y + theta1*alpha2*z
      - dot(w) <= alpha3*alpha2 - gamma*(x + y + z)
      - dot(w) + gamma*w <= alpha3*alpha2
    expect: contradicted

  - id: total-bound
    where: Proof of the boundedness theorem
    says: So w stays under the solution of the linear equation, and shares its limit.
    role: step
    uses: [total-linear]
    set: {alpha1: 1}
    given: [beta2 == (1 + z)/z, beta3 == (1 + y)/y]
    define:
      ceiling: alpha3*alpha2/gamma
    claim:
      - always(w <= ceiling*(1 - exp(-gamma*time())) + initial(w)*exp(-gamma*time()))
      - limit(w) == ceiling
    note: The text's strict inequality is relaxed, since the two sides agree at time 0.
    expect: contradicted

  - id: boundedness
    where: Boundedness theorem
    says: One bound eventually holds for all positive solutions.
    uses: [prey-below-1, total-bound]
    claim: uniformly_bounded()
    readings:
      yz:
        expect: contradicted

  # --- The equilibria

  - id: axial-equilibria
    where: List of equilibria
    says: E0, E1 and E3 are equilibria, and the predator has none by itself, so that E2 is E0.
    points:
      E2:
        solve: (0, y2, 0)
    claim: equilibrium(E0) and equilibrium(E1) and equilibrium(E3) and not exists(E2)
    expect: proved

  - id: e4-equilibrium
    where: List of equilibria
    says: These formulas give the equilibrium without scavengers.
    claim: equilibrium(E4)
    expect: contradicted
    readings:
      yz:
        expect: proved

  - id: e6-equilibrium
    where: List of equilibria
    says: These formulas give the equilibrium without prey.
    claim: equilibrium(E6)
    doubt: The numerator of the predator's level has lost all its subscripts, which were restored.
    expect: contradicted
    readings:
      yz:
        expect: proved

  - id: all-equilibria
    where: List of equilibria
    says: The list is complete.
    claim: only_equilibria(E0, E1, E4, E5, E6, E7)
    note: E3 has a negative coordinate, and lies outside the states that are searched.
    expect: contradicted
    readings:
      yz:
        expect: proved

  # --- Local stability of E0 and E1

  - id: jacobian
    where: Equation (10)
    says: This is the Jacobian at a general state.
    claim: >-
      jacobian() ==
      [[J11, -x*beta1/(1 + x), -x*theta1/(1 + x)],
      [y*alpha2/(1 + x)^2, J22, z*beta3/(1 + z)^2],
      [z*alpha3/(1 + x)^2, z*beta3/(1 + y)^2, J33]]
    doubt: The letters and signs on the diagonal differ from those of the later Jacobians, and may be misread.
    expect: contradicted

  - id: e0-saddle
    where: Local stability (i), and the summary table
    says: The empty state has a diagonal Jacobian, with one growing and two decaying directions.
    claim:
      - jacobian(E0) == [[1, 0, 0], [0, -theta2, 0], [0, 0, -theta3]]
      - eigenvalues(E0) == [1, -theta2, -theta3]
      - saddle(E0) and unstable(E0)
    expect: proved

  - id: e1-jacobian
    where: Local stability (ii)
    says: At the prey-only state the Jacobian is triangular, with its eigenvalues on the diagonal.
    claim:
      - >-
        jacobian(E1) ==
        [[-1, -beta1/(1 + alpha1), -theta1/(1 + alpha1)],
        [0, alpha2/(1 + alpha1) - theta2, 0],
        [0, 0, alpha3/(1 + alpha1) - theta3]]
      - eigenvalues(E1) == [-1, alpha2/(1 + alpha1) - theta2, alpha3/(1 + alpha1) - theta3]
    expect: contradicted
    readings:
      yz:
        expect: proved

  - id: e1-stability
    where: Local stability (ii)
    says: The prey-only state is stable under conditions (a) and (b).
    uses: [e1-jacobian]
    given: [alpha2/(1 + alpha1) < theta2, alpha3/(1 + alpha1) < theta3]
    claim: stable(E1)
    expect: contradicted
    readings:
      yz:
        expect: proved

  # --- Local stability of E4

  - id: e4-jacobian
    where: Local stability (v)
    says: This is the Jacobian at the state without scavengers.
    claim: jacobian(E4) == M4
    doubt: The beta1*theta2 in a21 may be a misread alpha1*theta2. The other entries are legible.
    expect: contradicted
    readings:
      yz:
        expect: contradicted

  - id: e4-characteristic
    where: Local stability (v)
    says: That matrix has this characteristic polynomial.
    role: step
    claim: charpoly(M4) == (-(a11 + a33), a11*a33 - a12*a21, a12*a21*a33)
    expect: proved

  - id: routh-hurwitz
    where: Local stability (v) to (vii)
    says: Three inequalities on a cubic's coefficients put its roots in the left half-plane.
    role: step
    symbols: {k0: real, k1: real, k2: real}
    define:
      companion: [[0, 1, 0], [0, 0, 1], [-k0, -k1, -k2]]
    given: [k2 > 0, k0 > 0, k2*k1 - k0 > 0]
    claim: stable(companion)
    expect: proved

  - id: e4-trace
    where: Local stability (v), item (a)
    says: One negative diagonal entry is enough for a negative trace.
    role: step
    given: [exists(E4), a11 < 0 or a33 < 0]
    claim: -(a11 + a33) > 0
    expect: contradicted
    readings:
      both:
        why: The text goes on to ask for both.
        given: [exists(E4), a11 < 0, a33 < 0]
        expect: proved

  - id: e4-a11-regrouped
    where: Local stability (v), item (a)(i)
    says: A negative a11 makes this regrouping of its numerator negative.
    role: step
    given: [exists(E4), a11 < 0]
    claim: alpha2*theta2*(1 - alpha1) - theta2^2*(alpha1 - 1) < 0
    expect: contradicted

  - id: e4-a11-sign
    where: Local stability (v), item (a)(i)
    says: The entry a11 is negative when alpha1 is below 1.
    role: step
    uses: [e4-a11-regrouped]
    given: [exists(E4), alpha1 < 1]
    claim: a11 < 0
    expect: contradicted

  - id: e4-original-units
    where: Local stability (v), item (a)(i)
    says: In the original units, alpha1 is below 1 when the predator's gain F is below the prey's growth rate A.
    model: dimensional
    claim: A1*B/A < 1 iff F < A
    expect: contradicted

  - id: e4-a33-expanded
    where: Local stability (v), item (a)(ii)
    says: A negative a33 makes this polynomial negative.
    role: step
    given: [exists(E4), a33 < 0]
    claim: >-
      alpha2^2*beta3*(alpha2 - 1) + (2*beta1*alpha2*theta2 - beta1*alpha2^2)*(theta3 - theta2*alpha3)
      + alpha1*alpha2*theta2*(alpha3 - theta2)*(theta3 - beta2*alpha2)
      + alpha2*theta2^2*(beta1*theta2 - beta3) + alpha2*theta2*alpha3*(alpha2 - theta2)
      + theta2*theta3*(alpha2 - beta1*theta2) < 0
    doubt: It contains beta2, which a33 does not, so some subscripts may be misread.
    expect: contradicted

  - id: e4-a33-sign
    where: Local stability (v), item (a)(ii)
    says: Six inequalities on the parameters make a33 negative.
    role: step
    uses: [e4-a33-expanded]
    given: [exists(E4), six_conditions]
    claim: a33 < 0
    expect: vacuous

  - id: e4-constant-term
    where: Local stability (v), item (c)
    says: As a12 is negative, these two signs make the constant coefficient positive.
    role: step
    given: [exists(E4), a33 < 0, a21 > 0]
    claim: a12 < 0 and a12*a21*a33 > 0
    expect: proved

  - id: e4-hurwitz
    where: Local stability (v), item (d)
    says: The last Routh-Hurwitz inequality leads to the four conditions marked with a nabla.
    role: step
    given:
      - exists(E4)
      - -(a11 + a33)*(a11*a33 - a12*a21) - a12*a21*a33 > 0
    claim: nabla
    expect: contradicted

  - id: e4-stability
    where: Local stability (v)
    says: E4 is stable when the conditions of items (a) to (d) hold.
    uses: [e4-jacobian, e4-characteristic, routh-hurwitz, e4-trace, e4-a11-sign, e4-a33-sign,
           e4-constant-term, e4-hurwitz]
    given: [alpha1 < 1, six_conditions, a21 > 0, nabla]
    claim: stable(E4)
    expect: vacuous

  # --- Local stability of E5 and E7

  - id: e5-jacobian
    where: Local stability (vi)
    says: This is the Jacobian at the state without predators.
    claim: jacobian(E5) == at([[b11, -b12, -b13], [0, b22, b23], [b31, b32, b33]], E5)
    expect: contradicted
    readings:
      yz:
        expect: contradicted

  - id: e5-e7-characteristic
    where: Local stability (vi) and (vii)
    says: The determinants written for the eigenvalues at E5 and E7 both expand to this cubic.
    role: step
    claim: charpoly(M5) == (p2, p1, p0) and charpoly(M7) == (p2, p1, p0)
    note: The determinants negate three entries of the Jacobian. Their a23 is not defined, and is read off the Jacobian at E5.
    expect: contradicted

  - id: e5-stability
    where: Local stability (vi)
    says: E5 is stable under conditions (i) to (iii).
    uses: [e5-jacobian, e5-e7-characteristic, routh-hurwitz]
    given: at(diagonal, E5) < 0 and at(p0, E5) > 0 and at(hurwitz, E5) > 0
    claim: stable(E5)
    expect: contradicted
    readings:
      yz:
        expect: contradicted

  - id: e7-jacobian
    where: Local stability (vii)
    says: This is the Jacobian at coexistence, as it appears in the determinant for the eigenvalues.
    claim: jacobian(E7) == at(M7, E7)
    note: The entry a23 is not defined, and is taken from the Jacobian at E5.
    expect: contradicted

  - id: e7-stability
    where: Local stability (vii)
    says: Coexistence is stable under conditions (i) to (iii).
    uses: [e7-jacobian, e5-e7-characteristic, routh-hurwitz]
    given: at(diagonal, E7) < 0 and at(p0, E7) > 0 and at(hurwitz, E7) > 0
    claim: stable(E7)
    expect: contradicted
    readings:
      yz:
        expect: contradicted

  # --- Global stability of E4

  - id: lyapunov-derivative
    where: Proof of the global stability theorem
    says: By the chain rule, the derivative of V has one term for the prey and one for the predator.
    role: step
    claim: dot(V) == ((x - xh)/x)*dot(x) + ((y - yh)/y)*dot(y) + z*dot(z) == V_rate
    expect: contradicted
    readings:
      no-scavengers:
        like: yz
        why: The last form has no term in z.
        given: z == 0
        expect: proved

  - id: lyapunov-simplified
    where: Proof of the global stability theorem
    says: The equilibrium equations turn it into three terms with the factor x - x*.
    role: step
    uses: [lyapunov-derivative]
    claim: V_rate == V_simplified
    doubt: A star in the last term may be misplaced.
    expect: contradicted
    readings:
      star-moved:
        like: yz
        why: The common denominator gives one starred letter in each product.
        define:
          V_simplified: >-
            -alpha1*(x - xh)^2 - (beta1 - alpha2)*(x - xh)*(y - yh)/((1 + x)*(1 + xh))
            - beta1*(x - xh)*(xh*y - x*yh)/((1 + x)*(1 + xh))
        expect: proved

  - id: lyapunov-sign
    where: Proof of the global stability theorem
    says: When beta1 exceeds alpha2, that sum is negative away from the equilibrium.
    role: step
    given: [beta1 > alpha2, x != xh or y != yh]
    claim: V_simplified < 0
    expect: contradicted

  - id: e4-global
    where: Global stability theorem
    says: The equilibrium without scavengers is stable, and attracts every positive solution.
    uses: [lyapunov-derivative, lyapunov-simplified, lyapunov-sign]
    given: beta1 > alpha2
    claim: globally_stable(Exy, V)
    note: The theorem states no hypothesis. This one is from the last lines of its proof.
    expect: contradicted
    readings:
      yz:
        expect: contradicted

  # --- Section 4: two species at a time, then all three. Figure 3 comes with no statement.

  - id: subsystems
    where: System (11) and Section 4.3
    says: With one consumer absent, the model reduces to these planar systems.
    claim:
      - >-
        at(field(), z == 0) ==
        (x*(1 - alpha1*x) - beta1*x*y/(1 + x), alpha2*x*y/(1 + x) - theta2*y, 0)
      - >-
        at(field(), y == 0) ==
        (x*(1 - alpha1*x) - theta1*x*z/(1 + x), 0, alpha3*x*z/(1 + x) - theta3*z - theta4*z^2)
    expect: contradicted
    readings:
      yz:
        expect: proved

  - id: fig1
    where: Section 4.1, Figure 1
    says: Without scavengers, prey and predator survive and rise and fall in turn.
    model: prey-predator
    values: fig1
    claim: persistent() and periodic()
    expect: proved

  - id: prey-free-subsystem
    where: System (12)
    says: Without prey, the model reduces to this planar system.
    given: x == 0
    claim:
      - dot(y) == beta2*y*z/(1 + z) - theta2*y
      - dot(z) == beta3*x*z/(1 + y) - theta3*z - theta4*z^2
    doubt: The second equation shows x, which is absent here.
    expect: contradicted
    readings:
      y-for-x:
        like: yz
        why: The text says that the scavenger lives on dead predators here.
        claim:
          - dot(y) == beta2*y*z/(1 + z) - theta2*y
          - dot(z) == beta3*y*z/(1 + y) - theta3*z - theta4*z^2
        expect: proved

  - id: fig2
    where: Section 4.2, Figure 2
    says: With these values and no prey, both consumers die out.
    values: fig2
    given: x == 0
    claim: extinct(y) and extinct(z)
    note: The text writes theta4 as 0,1.
    expect: proved
    readings:
      yz:
        expect: confirmed

  - id: no-survival-without-prey
    where: Section 4.2, and Conclusion
    says: Whatever the parameters, the consumers cannot last without prey.
    given: x == 0
    claim: extinct(y) and extinct(z)
    expect: proved
    readings:
      yz:
        expect: contradicted

  - id: fig4-coexistence
    where: Section 4.5, Figure 4
    says: From this start, all three species survive.
    values: fig4
    start: (15.2, 4.6, 10.4)
    claim: persistent()
    expect: contradicted
    readings:
      yz:
        expect: contradicted

  - id: fig4-growth
    where: Section 4.5, Figure 4
    says: All three populations keep growing.
    values: fig4
    start: (15.2, 4.6, 10.4)
    claim: always(dot(x) > 0 and dot(y) > 0 and dot(z) > 0)
    expect: contradicted

  # --- The equilibria in numbers
  # From here on, the paper calls E4, E5, E6 and E7 by the names E2, E4, E3 and E5.

  - id: numeric-e1-e4
    where: Numerical equilibria, (ii) and (iii)
    says: The prey-only and scavenger-free equilibria lie at these levels.
    values: main
    claim:
      - E1 == (10, 0, 0) and equilibrium(E1)
      - E4 == (4, 10, 0) and equilibrium(E4)
    expect: contradicted
    readings:
      yz:
        expect: proved

  - id: numeric-e6
    where: Numerical equilibria, (iv)
    says: The prey-free equilibrium lies at these levels.
    values: main
    claim: E6 == (0, 2, 1) and equilibrium(E6)
    expect: contradicted
    readings:
      yz:
        expect: contradicted
      yz-and-theta4:
        expect: proved

  - id: numeric-e5
    where: Numerical equilibria, (v)
    says: The predator-free equilibrium lies at these levels.
    values: main
    claim: E5 ~= (1.9854, 0, 7.2185)
    expect: contradicted
    readings:
      yz-and-theta4:
        expect: contradicted

  - id: numeric-e7
    where: Numerical equilibria, (vi)
    says: The coexistence equilibrium lies at these levels.
    values: main
    claim: E7 ~= (0.0321, 1.8874, 0.9251)
    expect: contradicted
    readings:
      yz:
        expect: contradicted
      yz-and-theta4:
        expect: proved

  # --- The summary table

  - id: table-existence
    where: Summary table, existence column
    says: E0 and E1 are always feasible, and the formulas for E4 and E6 are positive under these conditions.
    claim:
      - exists(E0) and exists(E1)
      - theta2 < alpha2 and alpha1*theta2 < alpha2 - theta2 implies exists(E4)
      - >-
        theta2 < beta2 and theta3 < beta3 and theta2*theta4 < (beta3 - theta3)*(beta2 - theta2)
        implies exists(E6)
    expect: proved

  - id: table-e1-stability
    where: Summary table, row E1
    says: The prey-only state is stable under the table's two conditions.
    given: [theta2 < alpha2/(1 + alpha1), theta3 < alpha3/(1 + alpha1)]
    claim: stable(E1)
    expect: contradicted

  - id: table-e4-stability
    where: Summary table, row E2
    says: The state without scavengers is stable under the conditions marked with a nabla.
    given: nabla
    claim: stable(E4)
    expect: contradicted

  - id: table-e6-stability
    where: Summary table, row E3
    says: The state without prey is stable under the condition marked with two nablas.
    given: at(hurwitz, E6) > 0
    claim: stable(E6)
    note: That is condition (iii) for E5, so the reference may be a slip of numbering.
    expect: contradicted
    readings:
      yz:
        expect: contradicted

  # --- Result and discussion

  - id: lemma-sink
    where: Result and discussion, (i)
    says: An equilibrium is stable if all its eigenvalues are below 1.
    define:
      L: jacobian(E1)
    given: L[1, 1] < 1 and L[2, 2] < 1 and L[3, 3] < 1
    claim: stable(E1)
    note: The lemma is for any equilibrium. It is checked at E1, whose Jacobian is triangular.
    expect: contradicted

  - id: lemma-saddle
    where: Result and discussion, (ii) and (iii)
    says: An equilibrium is unstable if some eigenvalue has a modulus above 1.
    define:
      L: jacobian(E1)
    given: abs(L[1, 1]) > 1 or abs(L[2, 2]) > 1 or abs(L[3, 3]) > 1
    claim: unstable(E1)
    note: This too is checked at E1. Part (iii), with every modulus above 1, is a special case and is not checked apart.
    expect: contradicted

  - id: fig5
    where: Figure 5
    says: With these values, the empty state has these eigenvalues and is unstable.
    values: fig5
    claim: eigenvalues(E0) ~= [1, -0.2, -0.3] and unstable(E0)
    note: The text's E0(0.2, 0.1, 0.5) is read as the plot's initial state.
    expect: proved

  - id: fig6
    where: Figures 6 and 7
    says: With a higher theta2, the prey-only state has these eigenvalues, is stable and attracts the plotted solution.
    values: fig5
    set: {theta2: 0.25}
    start: (9.7, 0.5, 0.6)
    claim: eigenvalues(E1) ~= [-1, -0.023, -0.29] and stable(E1) and converges(E1)
    note: The text's E1(9.7, 0.5, 0.6) is read as the plot's initial state.
    expect: contradicted
    readings:
      yz:
        expect: confirmed

  # --- Figures 8 to 12 give no parameters, so each claim asks only that some choice fits.

  - id: fig8
    where: Figures 8 and 9
    says: The state without scavengers can be stable.
    claim: possible(stable(Exy))
    expect: proved

  - id: fig10
    where: Figure 10
    says: The state without prey can be stable.
    claim: possible(stable(E6))
    doubt: Only the caption is left, and it may mean a plot that examines stability rather than shows it.
    expect: contradicted
    readings:
      yz:
        expect: contradicted

  - id: fig11
    where: Figure 11
    says: The state without predators can be stable.
    claim: possible(stable(E5))
    expect: proved

  - id: fig12
    where: Figure 12, and Conclusion
    says: The three species can coexist at a stable equilibrium.
    claim: possible(stable(E7))
    expect: proved
