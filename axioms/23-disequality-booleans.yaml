number: 23
name: Disequalities, beq and bdif
formula: dif′(x, y) ⇒ (beq(b, x, y) ⇒ b = 0) ∧ (bdif(b, x, y) ⇒ b = 1)
statement: >-
  A detected difference fixes the boolean of `beq` and `bdif`.
conditions: []
queries:
  - query: X = f(U), Y = g(V), Z = bdif(X,Y)
    answers: ["Z = 1, Y = g(V), X = f(U), V ~ tree, U ~ tree"]
steps:
  - given: bdif(B,X,Y), difprime(Y,X)
    derive: B = 1
    forged:
      - forgery: the other boolean
        derive: B = 0
        refused: the conclusion does not follow from the premises
      - forgery: a missing premise
        given: bdif(B,X,Y), difprime(X,Z)
        refused: "it lacks a premise: difprime of the terms"
      - forgery: a fact from a closed branch
        closed: difprime(Y,X)
        refused: it cites a fact that is not live
