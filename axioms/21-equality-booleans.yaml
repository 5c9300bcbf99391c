number: 21
name: Equalities, beq and bdif
formula: ¬dif(x, y) ⇒ (beq(b, x, y) ⇒ b = 1) ∧ (bdif(b, x, y) ⇒ b = 0)
statement: >-
  A detected equality fixes the boolean of `beq` and `bdif`. Read backward, the opposite boolean
  gives a `dif`.
conditions: []
queries:
  - query: gelin(X,Y), gelin(Y,X), Z = bdif(X,Y)
    answers: ["Z = 0, Y ~ real, X ~ real"]
steps:
  - given: beq(B,X,Y), notdif(X,Y)
    derive: B = 1
    forged:
      - forgery: the other boolean
        derive: B = 0
        refused: the conclusion does not follow from the premises
      - forgery: a missing premise
        given: beq(B,X,Y)
        refused: "it lacks a premise: notdif of the terms"
      - forgery: a fact from a closed branch
        closed: notdif(X,Y)
        refused: it cites a fact that is not live
  - given: bdif(1,X,Y)
    derive: dif(X,Y)
    forged:
      - forgery: the other boolean
        given: bdif(0,X,Y)
        refused: "it lacks a premise: the value of the boolean"
