"""The age-period-cohort improvement model: ln m(x, t) = α(x) + β(x)(t − t̄) + κ(t) + γ(t − x)."""
