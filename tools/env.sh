# shellcheck shell=bash
# `source tools/env.sh` in bash or zsh, after `make build`, to use the nodes, the messages and the
# fleet-design command from this checkout.

_checkout="$(cd "$(dirname "${BASH_SOURCE[0]:-$0}")/.." && pwd)"

. "$_checkout/.venv/bin/activate"
if [ -d "$_checkout/.venv/share/rclpy" ]; then # ROS came from wheels: the venv is its prefix.
    export AMENT_PREFIX_PATH="$_checkout/.venv${AMENT_PREFIX_PATH:+:$AMENT_PREFIX_PATH}"
    export CMAKE_PREFIX_PATH="$_checkout/.venv${CMAKE_PREFIX_PATH:+:$CMAKE_PREFIX_PATH}"
fi
if [ -f "$_checkout/install/local_setup.sh" ]; then
    COLCON_CURRENT_PREFIX="$_checkout/install" . "$_checkout/install/local_setup.sh"
fi

unset _checkout
