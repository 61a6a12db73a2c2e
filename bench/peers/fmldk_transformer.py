"""Times training steps of fmldk's simple transformer.

It is given one ready batch of numbers. fmldk's own batches are text, which each step parses, so this
is faster than it runs in use.
"""

import statistics
import time

import tensorflow as tf
from harness import report, task
from tfr.tfr_losses import RMSE
from tfr.tfr_models import Transformer

size, history, horizon = task["batchSize"], task["history"], task["horizon"]
width = task["hiddenSize"]
model = Transformer(
    num_layers=task["layers"],
    d_model=width,
    num_heads=task["attentionHeadSize"],
    dff=2 * width,
    hist_len=history,
    f_len=horizon,
    loss_fn="Point",
    num_quantiles=1,
    rate=0.1,
)
inputs = [
    tf.random.normal([size, history, task["encoderWidth"]]),
    tf.random.normal([size, horizon, task["decoderWidth"]]),
    tf.zeros([size, 1, 1, history]),
    tf.ones([size, history + horizon, 1]),
]
target = tf.random.normal([size, horizon, 1])
loss, optimizer = RMSE(), tf.keras.optimizers.Nadam(1e-4)


@tf.function
def step(inputs, target):
    with tf.GradientTape() as tape:
        value = loss(target, model(inputs, training=True)[0])
    optimizer.minimize(value, model.trainable_variables, tape)
    return value


times = []
for _ in range(task["peerSteps"]):
    start = time.perf_counter()
    step(inputs, target).numpy()
    times.append(time.perf_counter() - start)
result = {
    "seconds": statistics.median(times[len(times) // 3 :]),
    "parameters": model.count_params(),
}
report(**result)
