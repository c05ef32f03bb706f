add_library(armlab_tasks OBJECT)
armlab_sources(armlab_tasks .)
