"""What the language writes for words that people expect it to have."""

from __future__ import annotations

from symcheck.claimfile.problems import bare

_FORMS = {
    bare(word): form
    for form, words in {
        "stable(P)": "locally_stable asymptotically_stable locally_asymptotically_stable linearly_stable "
        "local_stable local_stability las is_stable sink hurwitz",
        "globally_stable(P)": "globally_asymptotically_stable gas global_stable global_stability",
        "unstable(P)": "instable locally_unstable not_stable is_unstable",
        "stable(P) and node(P)": "stable_node",
        "unstable(P) and node(P)": "unstable_node",
        "stable(P) and focus(P)": "stable_focus stable_spiral",
        "unstable(P) and focus(P)": "unstable_focus unstable_spiral",
        "focus(P)": "spiral",
        "saddle(P)": "saddle_point",
        "equilibrium(P)": "steady_state fixed_point is_equilibrium",
        "exists(P)": "feasible exist",
        "count(P) == 1": "unique",
        "not bounded()": "unbounded",
        "invariant(R)": "positively_invariant forward_invariant",
        "periodic()": "limit_cycle periodic_orbit",
        "converges(P)": "tends_to converges_to",
        "saddle_node(P, p == g)": "fold",
        "hopf(P, p == g)": "hopf_bifurcation",
        "neimark_sacker(P, p == g)": "neimark_sacker_bifurcation ns_bifurcation",
        "flip(P, p == g)": "flip_bifurcation",
        "turing(P)": "turing_unstable turing_instability",
        "generator(f)": "ito ito_operator",
        "forward(P, p == g)": "forward_bifurcation",
        "backward(P, p == g)": "backward_bifurcation",
        "either supercritical_hopf or subcritical_hopf": "supcritical_hopf",
        "inverse(M)": "inv",
        "trace(M)": "tr",
        "det(M)": "determinant",
        "jacobian(P)": "jac",
        "eigenvalues(M)": "eig eigs eigvals spectrum",
        "spectral_radius(M)": "rho",
        "limit(f)": "lim",
        "average(f) for the long-run mean": "mean avg",
        "diff(f, u), or dot(f) for the rate of change in time": "derivative deriv partial",
        "atan(f)": "arctan",
        "log(f)/log(10)": "log10",
        "log(f)/log(2)": "log2",
        "f^g": "pow power",
        "cos(f)/sin(f)": "cot",
    }.items()
    for word in words.split()
}


def own_form(word: str) -> str:
    """The remedy for this word, or nothing."""
    return f"write {form}" if (form := _FORMS.get(bare(word))) else ""
