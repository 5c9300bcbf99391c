number: 8
name: Sub-domains of a construction
formula: x0 = f(x1,…,xn) ∧ in(x0, A0) ∧ … ∧ in(xn, An) ⇔ x0 = f(x1,…,xn) ∧ in(x0, A0′) ∧ … ∧ in(xn, An′)
statement: >-
  The sub-domains of a tree and of its parts narrow each other. The tail of a list is a list, and
  the parts of a finite tree are finite.
conditions:
  - The sub-domains are of category (a).
  - The equivalence is true in π₄.
queries:
  - query: X = [Y|Z], X ~ list
    answers: ["X = [Y|Z], Z ~ list, Y ~ tree"]
  - query: X = [Y], X ~ real
    answers: []
steps:
  - given: X = [Y|Z], X ~ [cc(1,2),real]
    derive: Y ~ cc(1,2), Z ~ [real]
    forged:
      - forgery: a bound moved by one step
        derive: Y ~ cc(1,`<2`)
        refused: the conclusion does not follow from the premises
      - forgery: an end opened
        derive: Y ~ oc(1,2)
        refused: the conclusion does not follow from the premises
      - forgery: a missing premise
        given: X = [Y|Z]
        refused: the conclusion does not follow from the premises
      - forgery: a fact from a closed branch
        closed: X ~ [cc(1,2),real]
        refused: it cites a fact that is not live
  - given: X = f(Y,Z), X ~ infinite, Y ~ finite
    derive: Z ~ infinite
    forged:
      - forgery: one of two arguments that may be infinite
        given: X = f(Y,Z), X ~ infinite
        refused: the conclusion does not follow from the premises
  - given: X ~ lists_from(2)
    fresh: A, B, T
    derive: X = [A,B|T], T ~ list
    forged:
      - forgery: a cell too many
        given: X ~ lists_from(1)
        refused: the conclusion does not follow from the premises
      - forgery: one new variable for two elements
        derive: X = [A,A|T]
        refused: the conclusion does not follow from the premises
      - forgery: an old variable for a new one
        fresh: A, T
        refused: the conclusion does not follow from the premises
