number: 25
name: Propagation of dif′
formula: x = t(u1,…,um) ∧ y = t(v1,…,vm) ⇒ (dif′(x, y) ⇔ dif′(u1, v1) ∨ … ∨ dif′(um, vm))
statement: >-
  Trees built alike, cycles included, visibly differ as soon as two parts at the same place do.
conditions:
  - Both sides are built with the same labels.
  - Every ui occurs in the constructions.
queries:
  - query: X = Y+1, Z = beq([X,U],[Y,V])
    answers: ["Z = 0, V ~ tree, U ~ tree, Y ~ real, X ~ real"]
steps:
  - given: difprime(X,Y)
    derive: difprime([U,X],[V,Y])
    forged:
      - forgery: parts at different places
        derive: difprime([U,X],[Y,V])
        refused: "it lacks a premise: difprime of two parts at the same place"
      - forgery: a missing premise
        given: "true"
        refused: "it lacks a premise: difprime of two parts at the same place"
      - forgery: a fact from a closed branch
        closed: difprime(X,Y)
        refused: it cites a fact that is not live
