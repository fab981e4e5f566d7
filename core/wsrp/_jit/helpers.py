"""Compiles a kernel that other kernels call only as far as LLVM's text. Imports numba.

numba would optimise each one together with all that it calls, and turn that into machine code
that is never run. For a search whose calls nest ten deep, that is most of the time to compile.
Here the outermost kernel is optimised once, with everything in it.
"""

from types import SimpleNamespace
from typing import Any

from llvmlite import binding as llvm
from numba.core import codegen, compiler

ENVIRONMENT = "_ZN08NumbaEnv"
RECURSIVE_CALL = codegen.RuntimeLinker.PREFIX


class HelperLibrary(codegen.JITCodeLibrary):
    _is_deferred = False

    def _optimize_functions(self, module: Any) -> None:
        """numba would set its passes up anew even for each function that is only declared."""
        module.data_layout = self._codegen._data_layout
        defined = [function for function in module.functions if not function.is_declaration]
        super()._optimize_functions(SimpleNamespace(functions=defined))

    def finalize(self) -> None:
        variables = list(self._final_module.global_variables)
        if any(variable.name.startswith(RECURSIVE_CALL) for variable in variables):
            super().finalize()  # such a call needs the function's own machine code
            return
        # numba stores the address of the function's environment at once, so that must exist.
        text = "\n".join(str(v) for v in variables if v.name.startswith(ENVIRONMENT))
        self._codegen._add_module(llvm.parse_assembly(text))
        self._codegen._engine.finalize_object()
        self._is_deferred = self._finalized = True

    def _get_module_for_linking(self) -> Any:
        """This function and all that it calls, none of them optimised."""
        self._ensure_finalized()
        if self._is_deferred and self._shared_module is None:
            module = self._final_module.clone()
            callees: list[Any] = []
            self._list_callees(callees)
            # Callers go first, since the linker drops whatever nothing refers to yet.
            for library in reversed(callees):
                deferred = getattr(library, "_is_deferred", False)
                source = library._final_module if deferred else library._get_module_for_linking()
                module.link_in(source, preserve=True)
            for function in module.functions:
                if not function.is_declaration and function.linkage == llvm.Linkage.external:
                    function.linkage = "linkonce_odr"
            self._shared_module: Any = module
        return super()._get_module_for_linking()

    def _list_callees(self, found: list[Any]) -> None:
        for library in self._linking_libraries:
            if library not in found:
                if getattr(library, "_is_deferred", False):
                    library._list_callees(found)
                found.append(library)


class HelperCompiler(compiler.Compiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = HelperLibrary(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)
