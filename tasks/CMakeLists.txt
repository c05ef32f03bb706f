add_library(armlab_tasks OBJECT)
armlab_sources(armlab_tasks .)
armlab_unit(episodes scene episode judging physics_tests recording batches reports)
