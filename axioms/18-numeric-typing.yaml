number: 18
name: Numeric typing
formula: r(x1,…,xn) ⇒ in(x1, real) ∧ … ∧ in(xn, real)
statement: >-
  The arguments of a linear relation are reals. It gives them no other sub-domain.
conditions:
  - The name of r ends in `lin`.
queries:
  - query: ltlin(X,Y)
    answers: ["Y ~ real, X ~ real"]
steps:
  - given: timeslin(X,Y,Z)
    derive: X ~ real, Y ~ real, Z ~ real
    forged:
      - forgery: a bound added
        derive: X ~ ge(0)
        refused: the conclusion does not follow from the premises
      - forgery: a variable that is not an argument
        derive: W ~ real
        refused: the conclusion does not follow from the premises
      - forgery: a missing premise
        given: dif(X,Y)
        refused: "it lacks a premise: a linear relation"
      - forgery: a fact from a closed branch
        closed: timeslin(X,Y,Z)
        refused: it cites a fact that is not live
