"""Prints import-linter's settings for the package folders given, so that no list is kept."""

import pkgutil
import sys
from pathlib import Path

folders = {Path(argument).name: argument for argument in sys.argv[1:]}
core = pkgutil.iter_modules([folders.pop("wsrp")])
plugins = "".join(f"\n    {name}" for name in sorted(folders))
private = "".join(f"\n    wsrp.{module.name}" for module in core if module.name.startswith("_"))

print(f"""\
[importlinter]
root_packages =
    wsrp{plugins}
exclude_type_checking_imports = true

[importlinter:contract:layers]
name = Each part of the core imports only those below it
type = layers
containers = wsrp
layers =
    _cli
    _io | _genetic
    _rota
    _run
    _review
    _explain
    _score
    _cost
    _charges
    _day
    _plugins | _story
    _model | _jit
    _arrays | _cache_folder | _defaults | _errors | _shell | _text

[importlinter:contract:public]
name = Plugins import only the public core
type = forbidden
allow_indirect_imports = true
source_modules ={plugins}
forbidden_modules ={private}

[importlinter:contract:independent]
name = Plugins never import each other
type = independence
modules ={plugins}

[importlinter:contract:core]
name = The core imports no plugin
type = forbidden
source_modules = wsrp
forbidden_modules ={plugins}""")
