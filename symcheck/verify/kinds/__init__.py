"""The rules that differ between the kinds of model, in a reader for each."""

from symcheck.paper import Kind
from symcheck.verify.kinds.delays import DelayReader
from symcheck.verify.kinds.diffusion import DiffusionReader
from symcheck.verify.kinds.fractional import FractionalReader
from symcheck.verify.kinds.maps import MapReader
from symcheck.verify.kinds.noise import NoiseReader
from symcheck.verify.kinds.ode import FlowReader
from symcheck.verify.statements import Statements

READERS: dict[Kind, type[Statements]] = {
    Kind.ODE: FlowReader,
    Kind.MAP: MapReader,
    Kind.FRACTIONAL: FractionalReader,
    Kind.DELAY: DelayReader,
    Kind.DIFFUSION: DiffusionReader,
    Kind.NOISE: NoiseReader,
}
