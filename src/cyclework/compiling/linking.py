"""Optimise each kernel once.

numba copies every callee into its caller, and optimises and translates it again there, so that a
kernel four calls deep is compiled five times. Here a kernel too long to be inlined is called by its
symbol instead, and a caller carries the machine code of all that it calls in that way.
"""

from typing import Any, NamedTuple

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler, CompileResult

_MAY_BE_INLINED = 200  # lines of LLVM's code: several times the length of what it does inline

_loaded: list[Any] = []  # so that no callee is freed


class MachineCode(NamedTuple):
    """A kernel and its callees, each as numba stores one.

    A symbol holds a serial number of the process that compiled it. So a callee's own entry in the
    cache, which another process may have written, cannot stand in for the copy here.
    """

    symbol: str
    own: tuple
    callees: dict[str, tuple]
    is_long: bool

    @classmethod
    def of(cls, result: Any) -> "MachineCode":
        """Of a kernel that was just compiled."""
        library, symbol = result.library, result.fndesc.mangled_name
        is_long = str(library.get_function(symbol)).count("\n") > _MAY_BE_INLINED
        own = result._replace(type_annotation="")._reduce()
        library.machine_code = cls(symbol, own, library.callees, is_long)
        return library.machine_code

    def load(self, context: Any) -> Any:
        for symbol, callee in self.callees.items():
            if not context.codegen()._engine.is_symbol_defined(symbol):
                _loaded.append(CompileResult._rebuild(context, *callee))
        result = CompileResult._rebuild(context, *self.own)
        result.library.machine_code, result.library.callees = self, self.callees
        return result


class _Library(JITCodeLibrary):
    def __init__(self, codegen: Any, name: str) -> None:
        super().__init__(codegen, name)
        self.callees: dict[str, tuple] = {}  # each after those that it calls
        self.enable_object_caching()

    def add_linking_library(self, library: Any) -> None:
        self.callees |= getattr(library, "callees", {})
        code = getattr(library, "machine_code", None)
        if code and code.is_long:
            self.callees[code.symbol] = code.own
        else:
            super().add_linking_library(library)

    def _optimize_functions(self, module: Any) -> None:
        """As numba's, which also sets up its passes for each function that is only declared."""
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if not function.is_declaration:
                passes, builder = self._codegen._function_pass_manager()
                passes.run(function, builder)


class LinkingCompiler(Compiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _Library(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)
