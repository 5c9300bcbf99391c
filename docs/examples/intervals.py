#!/usr/bin/env python3
"""A tiny interval library behind the adapter protocol. Its square forgets about zero."""
import json, math, sys


def outward(low, high):
    return [math.nextafter(low, -math.inf), math.nextafter(high, math.inf)]


def enclose(term, box):
    if "var" in term:
        return box[term["var"]]
    parts = [enclose(part, box) for part in term["args"]]
    if term["op"] == "add":
        return outward(parts[0][0] + parts[1][0], parts[0][1] + parts[1][1])
    return outward(*sorted(end * end for end in parts[0]))


for line in sys.stdin:
    request = json.loads(line)
    if "protocol" in request:
        reply = {"name": "tiny", "version": "1.0", "sorts": ["real"], "ops": ["add", "sqr"], "intervals": True}
    else:
        box = {it["name"]: [float.fromhex(end) for end in it["bounds"]] for it in request["variables"]}
        result, term = request["constraints"][0]["args"]
        bounds = [end.hex() for end in enclose(term, box)]
        reply = {"result": "answers", "answers": [{result["var"]: bounds}], "exhaustive": True}
    print(json.dumps(reply), flush=True)
