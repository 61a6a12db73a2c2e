"""Times training steps of pytorch-forecasting's TFT, in a bare loop with none of Lightning's work."""

import os
import re
import statistics
import time
import warnings

import pandas as pd
import pytorch_forecasting as pf
import torch
from harness import report, task

warnings.simplefilter("ignore")


def snake(options):
    return {
        re.sub("[A-Z]", lambda c: f"_{c[0].lower()}", k): v for k, v in options.items()
    }


roles = snake(task["dataset"])
labels = [name for name in pd.read_csv("data.csv", nrows=0) if name.startswith("label")]
dataset = pf.TimeSeriesDataSet(
    pd.read_csv("data.csv", dtype=dict.fromkeys(labels, str)),
    target_normalizer=pf.GroupNormalizer(groups=roles["group_ids"]),
    **roles,
)
loss = pf.QuantileLoss(task["quantiles"])
model = pf.TemporalFusionTransformer.from_dataset(
    dataset, loss=loss, **snake(task["network"])
)
optimizer = torch.optim.Adam(model.parameters(), lr=1e-3, fused=True)
torch.set_flush_denormal(True)


def step(batch):
    optimizer.zero_grad()
    loss(model(batch[0]).prediction, batch[1]).backward()
    torch.nn.utils.clip_grad_norm_(model.parameters(), 0.1, foreach=True)
    optimizer.step()


def seconds_per_step(threads, workers):
    torch.set_num_threads(threads)
    batches = iter(
        dataset.to_dataloader(batch_size=task["batchSize"], num_workers=workers)
    )
    times = []
    for _ in range(task["peerSteps"]):
        start = time.perf_counter()
        step(next(batches))
        times.append(time.perf_counter() - start)
    return statistics.median(times[len(times) // 3 :])


def operations_per_step():
    """Of the products with weights, forward and twice that backward. Attention adds a little."""
    total = 0

    def count(module, inputs, _):
        nonlocal total
        rows = inputs[0].data.numel() // inputs[0].data.shape[-1]
        total += 6 * rows * sum(p.numel() for p in module.parameters() if p.dim() == 2)

    for module in model.modules():
        if isinstance(module, torch.nn.Linear):
            module.register_forward_hook(count)
    batch = next(iter(dataset.to_dataloader(batch_size=task["batchSize"])))
    model(batch[0])
    rows = batch[0]["encoder_lengths"].sum() + batch[0]["decoder_lengths"].sum()
    return total + 6 * int(rows) * 8 * model.hparams.hidden_size**2


cores = os.cpu_count()
settings = {(1, 0), (cores, 0), (max(cores - 1, 1), 1), (cores, 1)}
seconds, threads, workers = min(
    (seconds_per_step(*each), *each) for each in sorted(settings)
)
used = [p for p in model.parameters() if p.grad is not None]
result = {
    "seconds": seconds,
    "threads": threads,
    "workers": workers,
    "parameters": sum(p.numel() for p in used),
    "windows": len(dataset),
    "operations": operations_per_step(),
}
report(**result)
