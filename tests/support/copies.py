"""Two covers in one model."""

from dataclasses import replace

import numpy as np

from readers.common.arrays import take


def with_a_copy(model, shift):
    count = len(model.points)

    def doubled(part, rows):
        return take(part, np.tile(np.arange(rows), 2))

    def elements(part):
        nodes = np.vstack([part.nodes, np.where(part.nodes < 0, -1, part.nodes + count)])
        ids = np.append(part.ids, part.ids + 10**5)
        return replace(doubled(part, len(part)), ids=ids, nodes=nodes)

    held = model.restraints.node
    return replace(
        model,
        node_ids=np.arange(2 * count) + 1,
        points=np.vstack([model.points, model.points + shift]),
        shells=elements(model.shells),
        beams=elements(model.beams),
        restraints=replace(
            doubled(model.restraints, len(held)), node=np.append(held, held + count)
        ),
    )
