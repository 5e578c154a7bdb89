# Sourced from the top level by the scripts that use presets. CMake looks for them only there, so this
# makes a link, which git ignores.
[[ -e CMakePresets.json ]] || ln -s cmake/presets.json CMakePresets.json
