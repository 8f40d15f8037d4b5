"""Exact solutions of the relativistic Boltzmann equation in the relaxation time approximation.

Start with KineticMixture. The names are those of the C++ library. Energies are in GeV and times in fm.
"""
from . import closures, codes, equations_of_state, flows, gubser, rates, response, shapes, spectra, transverse
from . import plot as plot  # noqa: F401 (it is not in __all__, since * would hide the plot of pylab)
from ._core import core as _extension
from ._core import vector_code
from ._attractor import ConformalAttractor
from ._comparison import (Deviation, HydrodynamisationTimes, HydroFile, Quantity, deviation, hydrodynamisation_times,
                          read_hydro_file)
from ._errors import (CondensationError, ConvergenceError, Error, FileError, InvalidParameter, NoEquilibriumError,
                      NoSolution, PrecisionError, RelaxationTimeError)
from ._mixture import KineticMixture
from ._relaxation import ConformalRelaxation, ConstantRelaxation, EtaOverSRelaxation, PowerLawRelaxation
from ._solution import KineticSolution, Moment, Solution, Work
from ._species import (Boltzmann, BoseEinstein, FermiDirac, Gas, Gluons, NumberConservingGas, Particle, Quarks,
                       SpeciesList, Statistics, UpDownStrange)
from ._species_file import SpeciesFile, read_species
from ._start import InitialState
from ._states import Equilibrium, MatchedState, SecondOrderCoefficients, SpeciesState, State, Transport
from .closures import (Anisotropic, ClosureEquations, ClosureState, Ideal, IsraelStewart, NavierStokes,
                       RelaxationEquation, SecondOrder, ThirdOrder)
from .shapes import RomatschkeStrickland

__version__: str = _extension.version
__all__ = ["Anisotropic", "Boltzmann", "BoseEinstein", "ClosureEquations", "ClosureState", "CondensationError",
           "ConformalAttractor", "ConformalRelaxation", "ConstantRelaxation", "ConvergenceError", "Deviation",
           "Equilibrium", "Error", "EtaOverSRelaxation", "FermiDirac", "FileError", "Gas", "Gluons", "HydroFile",
           "HydrodynamisationTimes", "Ideal", "InitialState", "InvalidParameter", "IsraelStewart", "KineticMixture",
           "KineticSolution", "MatchedState", "Moment", "NavierStokes", "NoEquilibriumError", "NoSolution",
           "NumberConservingGas", "Particle", "PowerLawRelaxation", "PrecisionError", "Quantity", "Quarks",
           "RelaxationEquation", "RelaxationTimeError", "RomatschkeStrickland", "SecondOrder",
           "SecondOrderCoefficients", "Solution", "SpeciesFile", "SpeciesList", "SpeciesState", "State", "Statistics",
           "ThirdOrder", "Transport", "UpDownStrange", "Work", "closures", "codes", "default_tolerance",
           "deviation", "equations_of_state", "flows", "gubser", "hbar_c", "hydrodynamisation_times", "rates",
           "read_hydro_file", "read_species", "response", "shapes", "smallest_tolerance", "spectra", "transverse",
           "vector_code"]


def hbar_c() -> float:
    """ħc in GeV fm."""
    return float(_extension.hbar_c)


def default_tolerance() -> float:
    """The relative tolerance of a solve unless another is given."""
    return float(_extension.default_tolerance)


def smallest_tolerance() -> float:
    """The tightest relative tolerance that a solve accepts."""
    return float(_extension.smallest_tolerance)
