number: 9
name: Infinite trees
formula: x1 = s1(x2) ∧ … ∧ xn = sn(x1) ⇒ in(x1, infinite)
statement: >-
  A tree that contains itself is infinite. With `finite`, this is the occurs check.
conditions:
  - Each si(x) is one label applied to variables, among which is x.
queries:
  - query: X = f(g(X,U)), X ~ finite
    answers: []
steps:
  - given: X = f(Y), Y = g(X,U)
    terms: X, Y
    derive: X ~ infinite
    forged:
      - forgery: a missing premise
        given: X = f(Y), Y = g(U,U)
        refused: "the side condition fails: the terms must form a cycle"
      - forgery: a variable outside the cycle
        derive: U ~ infinite
        refused: the conclusion does not follow from the premises
      - forgery: a fact from a closed branch
        closed: Y = g(X,U)
        refused: "the side condition fails: the terms must form a cycle"
