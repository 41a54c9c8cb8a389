$schema: https://json-schema.org/draft/2020-12/schema
description: The workflow's config. What is solved is in the study file that it names.
type: object
properties:
  study:
    type: string
    description: The study file, relative to the working directory. `heatmain init` writes one to start from.
  out:
    type: string
    description: The folder for the results, relative to the working directory. By default results/ and the study's name.
  ranks:
    type: integer
    minimum: 1
    default: 1
    description: MPI ranks for each case.
required: [study]
