"""kombu's filesystem transport, made safe against a reader that meets a message half written."""

import json
import time
import uuid
from pathlib import Path
from typing import Any

from kombu.transport import filesystem


class Channel(filesystem.Channel):  # type: ignore[misc]
    def _put(self, queue: str, payload: Any, **kwargs: Any) -> None:
        folder, name = Path(self.data_folder_out), f"{time.time_ns()}_{uuid.uuid4()}"
        draft = folder / f"{name}.part"
        try:
            draft.write_text(json.dumps(payload))
            draft.replace(folder / f"{name}.{queue}.msg")
        finally:
            draft.unlink(missing_ok=True)


class Transport(filesystem.Transport):  # type: ignore[misc]
    Channel = Channel
