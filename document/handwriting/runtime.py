"""The one place that imports onnxruntime, which reports to its maker unless it is told not to."""

import os
from pathlib import Path

import numpy as np

from document.handwriting.ink import Floats


class Graph:
    """An ONNX model with one input and one output."""

    def __init__(self, path: Path) -> None:
        os.environ["ORT_DISABLE_TELEMETRY"] = "1"  # Counts only if it is set before the import.
        import onnxruntime

        onnxruntime.disable_telemetry_events()
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = 1  # The other cores belong to the web server.
        options.enable_cpu_mem_arena = False  # It would keep the memory of the largest input.
        options.enable_mem_pattern = False
        options.log_severity_level = 3
        self._session = onnxruntime.InferenceSession(path, options, providers=["CPUExecutionProvider"])

    def __call__(self, values: Floats) -> Floats:
        name = self._session.get_inputs()[0].name
        return np.asarray(self._session.run(None, {name: np.ascontiguousarray(values, np.float32)})[0])

    def note(self, name: str) -> str:
        return str(self._session.get_modelmeta().custom_metadata_map[name])
