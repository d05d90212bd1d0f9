# A scavenger z lives off a Lotka-Volterra pair, prey x and predator y, without affecting it.
symcheck: 1

paper:
  title: Introducing a Scavenger onto a Predator Prey Model
  authors: [Nolting, Paullet, Previte]
  note: >-
    A model-labelled transcription from text extracted from the PDF, without its figures.
    The extracted text starts at the abstract, and gives no venue, year or DOI.
    This file holds the algebraic statements only.

models:
  scavenger:                     # system (4); the first model is the default
    equations:
      x: x - x*y
      y: -c*y + x*y
      z: -e*z + f*x*y*z + g*x*z + h*y*z - z^2
    parameters: [c, e, f, g, h]
  unscaled_scavenger:            # system (3)
    like: scavenger
    equations:
      z: -e*z + f*x*y*z + g*x*z + h*y*z - i*z^2
    parameters: [i]
  pair:                          # system (2)
    equations:
      x: x - x*y
      y: -c*y + x*y
    parameters: [c]
  unscaled_pair:                 # system (1), with its x, y and c renamed
    equations:
      X: a*X - b*X*Y
      Y: -c0*Y + d*X*Y
    parameters: [a, b, c0, d]

points:
  P: (c, 1)
  Q: (c, 1, R)

define:
  H: log(y) - y + c*log(x) - x   # its level curves are the orbits of the pair
  R: -e + f*c + g*c + h          # its sign decides the scavenger's fate

claims:
  # --- Section 2: prey and predator alone

  - id: pair-rescaling
    where: Systems (1) and (2)
    says: A change of units sets a, b and d to 1.
    model: pair
    claim: rescales(unscaled_pair, X == a*x/d, Y == a*y/b, time == t/a, c == c0/a)
    note: The substitution is not printed. This is the standard one.

  - id: pair-equilibrium
    where: Section 2
    says: The pair has a positive steady state at (c, 1).
    model: pair
    claim: equilibrium(P) and exists(P)

  - id: first-integral
    where: Section 2
    says: H keeps its value along every solution.
    model: pair
    claim: dot(H) == 0
    expect: proved

  # --- Section 3: the scavenger joins

  - id: scavenger-rescaling
    where: Systems (3) and (4)
    says: A change of the scavenger's unit sets i to 1.
    claim: rescales(unscaled_scavenger, z == z/i)
    note: The substitution is not printed. On the left is the z of (3), on the right that of (4).

  - id: cylinders
    where: After system (4)
    says: A solution never leaves the cylinder on which H has its initial value.
    claim: dot(H) == 0
    expect: proved

  - id: coexistence-point
    where: Before Theorem 3.1
    says: The three species have a steady state at (c, 1, R).
    claim: equilibrium(Q)

  - id: coexistence-positive
    where: Before Theorem 3.1
    says: That state is positive if R is.
    given: R > 0
    claim: exists(Q)

  # --- Theorem 3.1: extinction or oscillation, by the sign of R

  - id: thm-growth-rate
    where: Proof of Theorem 3.1
    says: The quantity to be averaged, z'/z, is the derivative of log z.
    role: step
    claim: dot(log(z)) == -e + f*x*y + g*x + h*y - z

  - id: thm-stable-manifold
    where: End of the proof of Theorem 3.1
    says: The positive steady state attracts in just one direction.
    given: R > 0
    claim: eigenvalues(Q) == [-R, sqrt(-c), -sqrt(-c)]
    note: The eigenvalues are not printed. One negative and two imaginary ones spell the statement out.
