"""Small seeded problems for the SVM's tests."""

from random import Random

from malt_ref.learners import Setting, get_learner

# The sigmoid's γ is small enough to keep it almost positive definite, so the optimum is unique.
KERNELS = ["-t 0", "-t 1 -d 2 -g 0.3 -r 0.5", "-t 1 -d 3 -g 0.3", "-t 2 -g 0.2", "-t 3 -g 0.02"]


def examples(seed, n, classes=4, sets=False):
    """Noisy instances over few symbols, so that duplicates and contradictions occur."""
    random = Random(seed)
    instances, labels = [], []
    for _ in range(n):
        values = [int(random.expovariate(rate)) for rate in (0.6, 1, 1, 2)]
        instance = tuple(map(str, values))
        if sets:
            instance += (tuple(sorted(random.sample("abcd", random.randrange(4)))),)
        instances.append(instance)
        noise = random.randrange(classes) if random.random() < 0.2 else 0
        labels.append(f"c{(values[0] + values[1] * values[2] + noise) % classes}")
    return instances, labels


def fit(options, instances, classes, **setting):
    return get_learner("svm", options, Setting(**setting)).fit(instances, classes)


def best(classifier, instance):
    return next(iter(classifier.rank(instance)))
