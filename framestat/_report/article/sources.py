"""The publications that a paragraph on the methods may cite."""

from typing import NamedTuple

from framestat._text.wording import Wording


class Source(NamedTuple):
    authors: str
    """Each as "Name, Initials", with semicolons between."""
    year: int
    work: str

    def citation(self, words: Wording) -> str:
        names = [each.partition(",")[0] for each in self.authors.split("; ")]
        authors = f"{names[0]} et al." if len(names) > 2 else words.listing(names)
        return f"{authors}, {self.year}"

    def reference(self) -> str:
        *first, last = self.authors.split("; ")
        return f"{', '.join([*first, f'& {last}']) if first else last} ({self.year}). {self.work}."


BENZECRI = Source(
    "Benzécri, J.-P.",
    1979,
    "Sur le calcul des taux d’inertie dans l’analyse d’un questionnaire. "
    "Cahiers de l’Analyse des Données, 4(3), 377–378",
)
BINDER = Source(
    "Binder, D. A.",
    1983,
    "On the variances of asymptotically normal estimators from complex surveys. "
    "International Statistical Review, 51(3), 279–292",
)
CHAVENT = Source(
    "Chavent, M.; Kuentz, V.; Saracco, J.",
    2012,
    "Orthogonal rotation in PCAMIX. Advances in Data Analysis and Classification, 6(2), 131–146",
)
DOLEDEC = Source(
    "Dolédec, S.; Chessel, D.",
    1987,
    "Rythmes saisonniers et composantes stationnelles en milieu aquatique I. Description d’un plan "
    "d’observations complet par projection de variables. "
    "Acta Oecologica, Oecologia Generalis, 8(3), 403–426",
)
ESCOFIER = Source(
    "Escofier, B.; Pagès, J.",
    1994,
    "Multiple factor analysis (AFMULT package). "
    "Computational Statistics & Data Analysis, 18(1), 121–140",
)
GREENACRE = Source(
    "Greenacre, M. J.",
    1984,
    "Theory and Applications of Correspondence Analysis. London: Academic Press",
)
HOLM = Source(
    "Holm, S.",
    1979,
    "A simple sequentially rejective multiple test procedure. "
    "Scandinavian Journal of Statistics, 6(2), 65–70",
)
HORN = Source(
    "Horn, J. L.",
    1965,
    "A rationale and test for the number of factors in factor analysis. "
    "Psychometrika, 30(2), 179–185",
)
JENNRICH = Source(
    "Jennrich, R. I.; Sampson, P. F.",
    1966,
    "Rotation for simple loadings. Psychometrika, 31, 313–323",
)
JOSSE = Source(
    "Josse, J.; Chavent, M.; Liquet, B.; Husson, F.",
    2012,
    "Handling missing values with regularized iterative multiple correspondence analysis. "
    "Journal of Classification, 29(1), 91–116",
)
KIERS = Source(
    "Kiers, H. A. L.",
    1991,
    "Simple structure in component analysis techniques for mixtures of qualitative and "
    "quantitative variables. Psychometrika, 56, 197–212",
)
LE_ROUX = Source(
    "Le Roux, B.; Rouanet, H.",
    2010,
    "Multiple Correspondence Analysis. Thousand Oaks, CA: SAGE",
)
LORENZO_SEVA = Source(
    "Lorenzo-Seva, U.; van de Velden, M.; Kiers, H. A. L.",
    2007,
    "Oblique rotation in correspondence analysis: a step forward in the search of the simplest "
    "interpretation. Econometric Institute Report EI 2007-25",
)
MALINVAUD = Source(
    "Malinvaud, E.",
    1987,
    "Data analysis in applied socio-economic statistics with special considerations of "
    "correspondence analysis. Marketing Science Conference Proceedings, Jouy-en-Josas",
)
RUST = Source(
    "Rust, K. F.; Rao, J. N. K.",
    1996,
    "Variance estimation for complex surveys using replication techniques. "
    "Statistical Methods in Medical Research, 5(3), 283–310",
)
TEN_BERGE = Source(
    "Lorenzo-Seva, U.; ten Berge, J. M. F.",
    2006,
    "Tucker’s congruence coefficient as a meaningful index of factor similarity. "
    "Methodology, 2, 57–64",
)
VAN_DE_VELDEN = Source(
    "van de Velden, M.; Kiers, H. A. L.",
    2005,
    "Rotation in correspondence analysis. Journal of Classification, 22, 251–271",
)
WARD = Source(
    "Ward, J. H.",
    1963,
    "Hierarchical grouping to optimize an objective function. "
    "Journal of the American Statistical Association, 58(301), 236–244",
)

OF_METHODS = {
    **dict.fromkeys(("mca", "specific", "class"), LE_ROUX),
    **dict.fromkeys(("between", "net"), DOLEDEC),
    "pcamix": KIERS,
    "mfa": ESCOFIER,
}
"""By a fit's kind. Plain PCA needs none."""
