from heatmain.design.channel.case import Channel
from heatmain.design.channel.layout import lay_out
from heatmain.design.core.files import write_text
from heatmain.workflow.jobs.mesh_store import mesh_levels


def ensure_meshes(case: Channel, mesh_store, only=None):
    for path in mesh_levels(lay_out(case), mesh_store):
        if not path.exists():
            write_text(path, "mesh")
