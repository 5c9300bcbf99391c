"""Runs one script for each line of input, which holds it as a JSON string."""
import sys

# A file in the current folder must not stand in for a library.
sys.path = [folder for folder in sys.path if folder]

import importlib
import importlib.metadata
import json

module, distribution = sys.argv[1:]
input()
try:
    importlib.import_module(module)
except ImportError:
    print("%end missing", flush=True)
    sys.exit()
try:
    version = importlib.metadata.version(distribution)
except importlib.metadata.PackageNotFoundError:
    version = "of an unknown version"
print("%end version", version, flush=True)

for line in sys.stdin:
    try:
        exec(json.loads(line), {"__name__": "__main__"})
        print("%end", flush=True)
    except Exception as error:
        print("%end error", *repr(error).split(), flush=True)
