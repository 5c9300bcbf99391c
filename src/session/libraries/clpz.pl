% What library(clpz) adds to library(clpfd): #X marks an integer.

:- op(150, fx, #).
