"""The estimator's constructor. A test holds it to the Java class Settings."""

from collections.abc import Mapping, Sequence

from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator

Names = str | int | Sequence[str | int] | None
Toggle = bool | str | None


class Parameters(BaseEstimator):  # type: ignore[misc]
    def __init__(
        self,
        *,
        responses: str | Sequence[str] | None = None,
        shared_kernel: bool = False,
        correlated: bool = False,
        kernel: str | None = None,
        power: float | None = None,
        theta: ArrayLike | None = None,
        nugget: float | None = None,
        mean: str | None = None,
        process_variance: str | float | None = None,
        lonlat: Names = None,
        periodic: str | Mapping[str, float] | Mapping[int, float] | None = None,
        log_inputs: Names = None,
        categories: Names = None,
        covariates: Names = None,
        season: str | Mapping[str, float] | Mapping[int, float] | None = None,
        source: str | int | None = None,
        linear_map: Toggle = None,
        second_kernel: Toggle = None,
        multiscale: Toggle = None,
        groups: Toggle = None,
        noise_sd: str | int | None = None,
        varying_noise: Toggle = None,
        family: str | None = None,
        exposure: str | int | None = None,
        censored: str | int | None = None,
        missing_inputs: str | None = None,
        response_transform: str | None = None,
        bounds: Sequence[float | None] | None = None,
        outliers: str | None = None,
        design: str | None = None,
        region_rows: int | None = None,
        latent: bool = False,
        level: float | None = None,
        quantiles: ArrayLike | None = None,
        above: float | None = None,
        gradient: bool = False,
        draws: int | None = None,
        mean_only: bool = False,
        local_mle: str | None = None,
        theta_range: ArrayLike | None = None,
        method: str | None = None,
        adapt: Toggle = None,
        size: int | None = None,
        start: int | None = None,
        candidates: int | str | None = None,
        neighbors: int | None = None,
        min_reduction: float | None = None,
        features: int | None = None,
        no_lsh: bool = False,
        no_kd_tree: bool = False,
        seed: int | None = None,
        strict: bool = False,
        n_jobs: int | None = None,
    ) -> None:
        self.responses = responses
        self.shared_kernel = shared_kernel
        self.correlated = correlated
        self.kernel = kernel
        self.power = power
        self.theta = theta
        self.nugget = nugget
        self.mean = mean
        self.process_variance = process_variance
        self.lonlat = lonlat
        self.periodic = periodic
        self.log_inputs = log_inputs
        self.categories = categories
        self.covariates = covariates
        self.season = season
        self.source = source
        self.linear_map = linear_map
        self.second_kernel = second_kernel
        self.multiscale = multiscale
        self.groups = groups
        self.noise_sd = noise_sd
        self.varying_noise = varying_noise
        self.family = family
        self.exposure = exposure
        self.censored = censored
        self.missing_inputs = missing_inputs
        self.response_transform = response_transform
        self.bounds = bounds
        self.outliers = outliers
        self.design = design
        self.region_rows = region_rows
        self.latent = latent
        self.level = level
        self.quantiles = quantiles
        self.above = above
        self.gradient = gradient
        self.draws = draws
        self.mean_only = mean_only
        self.local_mle = local_mle
        self.theta_range = theta_range
        self.method = method
        self.adapt = adapt
        self.size = size
        self.start = start
        self.candidates = candidates
        self.neighbors = neighbors
        self.min_reduction = min_reduction
        self.features = features
        self.no_lsh = no_lsh
        self.no_kd_tree = no_kd_tree
        self.seed = seed
        self.strict = strict
        self.n_jobs = n_jobs
