:- module(queue, [empty_queue/1, push/3, pop/3, op(700, xfx, holds), (holds)/2]).

empty_queue(Q-Q).
push(X, Front-[X|Back], Front-Back).
pop(X, Front-Back, Rest-Back) :- Front \== Back, Front = [X|Rest].
Queue holds X :- pop(X, Queue, _).
