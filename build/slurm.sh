#!/usr/bin/env bash
# A private one-node Slurm cluster for tests: slurm.sh start|stop DIR
# Its key, sockets, state and logs all live in DIR; clients find it through SLURM_CONF=DIR/slurm.conf.
# It listens on loopback only and leaves any cluster that the machine already has alone.
set -euo pipefail

fail() {
  echo "slurm.sh: $*" >&2
  exit 1
}

[ $# -eq 2 ] || fail 'usage: slurm.sh start|stop DIR'
dir=$(realpath -m "$2")
export SLURM_CONF="$dir/slurm.conf"
export PATH="$PATH:/usr/sbin"
host=$(hostname -s)

install_packages() {
  command -v slurmctld >/dev/null && command -v slurmd >/dev/null && command -v munged >/dev/null && return
  [ "$(id -u)" -eq 0 ] || fail 'Slurm is not installed. Run: sudo apt-get install slurm-wlm munge'
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends slurm-wlm munge
}

free_port() {
  node -e 'const s = net.createServer().listen(0, "127.0.0.1", () => { console.log(String(s.address().port)); s.close(); })'
}

write_configuration() {
  cat >"$SLURM_CONF" <<CONF
ClusterName=streaklink-test
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=$(free_port)
SlurmdPort=$(free_port)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/munge
AuthInfo=socket=$dir/munge.socket
StateSaveLocation=$dir/state
SlurmdSpoolDir=$dir/spool
SlurmctldPidFile=$dir/slurmctld.pid
SlurmdPidFile=$dir/slurmd.pid
SlurmctldLogFile=$dir/slurmctld.log
SlurmdLogFile=$dir/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=$host NodeAddr=127.0.0.1 CPUs=2
PartitionName=test Nodes=ALL Default=YES MaxTime=INFINITE State=UP
CONF
}

start() {
  [ ! -e "$dir/slurmctld.pid" ] || fail "a cluster is already running in $dir"
  # With NoInAddrAny the daemons bind to whatever the host's name resolves to.
  if getent ahostsv4 "$(hostname)" | grep -qv '^127\.'; then
    fail "$(hostname) resolves to an address outside loopback; map it to 127.0.0.1 in /etc/hosts"
  fi
  install_packages
  mkdir -p "$dir/state" "$dir/spool"
  # munged refuses a socket that its clients might be unable to reach.
  chmod 755 "$dir"
  write_configuration
  trap stop EXIT
  (umask 077 && head -c 1024 /dev/urandom >"$dir/munge.key")
  munged --key-file="$dir/munge.key" --socket="$dir/munge.socket" --pid-file="$dir/munged.pid" \
    --log-file="$dir/munged.log" --seed-file="$dir/munge.seed"
  slurmctld
  slurmd
  for _ in $(seq 60); do
    if [ "$(sinfo --noheader --format=%T 2>/dev/null)" = idle ]; then
      trap - EXIT
      echo "export SLURM_CONF=$SLURM_CONF"
      return
    fi
    sleep 1
  done
  fail "the node did not come up; see the logs in $dir"
}

stop_daemon() {
  local pid
  pid=$(cat "$dir/$1.pid" 2>/dev/null) || return 0
  # The file may be stale and its number reused.
  if [ "$(cat "/proc/$pid/comm" 2>/dev/null)" = "$1" ]; then
    kill "$pid"
    for _ in $(seq 100); do
      [ -e "/proc/$pid/exe" ] || break
      sleep 0.1
    done
    [ ! -e "/proc/$pid/exe" ] || kill -KILL "$pid"
  fi
  rm -f "$dir/$1.pid"
}

stop() {
  if [ -e "$dir/slurmctld.pid" ] && scancel --partition=test 2>/dev/null; then
    for _ in $(seq 30); do
      [ -n "$(squeue --noheader 2>/dev/null)" ] || break
      sleep 1
    done
  fi
  stop_daemon slurmd
  stop_daemon slurmctld
  stop_daemon munged
}

case "$1" in
  start | stop) "$1" ;;
  *) fail 'usage: slurm.sh start|stop DIR' ;;
esac
