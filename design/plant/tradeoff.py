"""A released import path. The trade-off needs a network, so it lives above this package."""

from heatmain.design.network.tradeoff import District as District
