"""Tell mutagenic molecules from harmless ones by their pattern counts alone.

    python docs/examples/classify_mutag.py FOLDER

FOLDER holds MUTAG (Debnath et al. 1991), or any labelled collection in the TU layout.
Needs scikit-learn.
"""

import argparse

import numpy as np
from sklearn.model_selection import RepeatedStratifiedKFold, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

import escape_core


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder")
    try:
        collection = escape_core.read_collection(parser.parse_args().folder)
    except (escape_core.EscapeError, OSError) as error:
        parser.error(str(error))
    if collection.classes is None:
        parser.error("this collection has no class labels")

    # Scaling is part of the model, so that each fold learns it from its training graphs only.
    model = make_pipeline(StandardScaler(), SVC(kernel="rbf"))
    folds = RepeatedStratifiedKFold(n_splits=10, n_repeats=10, random_state=0)
    tables = {f"Up to {size} vertices": escape_core.features(collection, size) for size in (4, 5)}
    baseline = {"No patterns": tables["Up to 4 vertices"][["vertices", "edges"]]}
    for title, table in (baseline | tables).items():
        counts = np.log1p(table.to_numpy(float))
        accuracy = cross_val_score(model, counts, collection.classes, cv=folds)
        print(f"{title}: {accuracy.mean():.1%} ± {accuracy.std():.1%}")


if __name__ == "__main__":
    main()
