"""What every group of keys in a study file has in common."""

from typing import Any

from pydantic import BaseModel, ConfigDict, field_validator


class KeyGroup(BaseModel):
    """A group of keys as the user typed them. Unknown keys, NaN and infinity are errors."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True, defer_build=True
    )

    @field_validator("*", mode="before")
    @classmethod
    def _true_is_not_one(cls, value: Any, info: Any) -> Any:
        if isinstance(value, bool) and cls.model_fields[info.field_name].annotation is not bool:
            raise ValueError("true and false are not values of this key")
        return value
