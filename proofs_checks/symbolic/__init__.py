"""sympy proofs of the algebra under the paper's lemmas. Nothing else imports this package.

For one market with n players, α_1 ≥ … ≥ α_n and the demands d are symbols. A claim is a list of
polynomials that must all expand to zero, so it holds for all such α and d, at that n. Only
identities are proved; the inequalities are checked on each instance by the certificate.
"""

from .proofs import Outcome, prove_all

__all__ = ["Outcome", "prove_all"]
