"""The two ways in which a case can fail."""


class InputError(ValueError):
    """Input that can't be used: where it is, what is wrong, and how to mend it."""

    def __init__(self, problem: str, *, key: str = "", mend: str = "", file: str = "") -> None:
        self.problem, self.key, self.mend, self.file = problem, key, mend, file
        super().__init__(": ".join(filter(None, [file, key, f"{problem} {mend}".strip()])))

    def within(self, *, file: str = "", section: str = "") -> "InputError":
        """The same error, seen from the file or section that holds the key."""
        key = ".".join(filter(None, [section, self.key]))
        return InputError(self.problem, key=key, mend=self.mend, file=file or self.file)


class SolveError(RuntimeError):
    """A mesh or a solve that gave no answer to be trusted."""
