#!/usr/bin/env bash
# Runs a command beside a private Slurm of so many nodes, and stops Slurm when the command ends:
#   sudo envs/slurm/nodes.sh 2 heatmain run STUDY --out DIR -- --profile envs/slurm
# The command may stop a node as a power cut would:  sh /etc/slurm/cut-power node2
# Slurm's daemons and srun listen on every interface, so everything runs in network namespaces that are joined to
# each other and to nothing else. Needs root, and Debian's slurmctld, slurmd, slurm-client, munge and iproute2.
set -euo pipefail
PATH=$PATH:/usr/sbin:/sbin

if [[ -z ${PRIVATE_SLURM_INSIDE-} ]]; then
    [[ $# -gt 1 && $1 == [1-9] ]] || { echo "Usage: $0 NODES COMMAND [ARGUMENT...], with 1 to 9 nodes" >&2; exit 2; }
    ((EUID == 0)) || { echo "Error: starting Slurm needs root." >&2; exit 1; }
    for tool in slurmctld slurmd sbatch munged ip unshare nsenter; do
        command -v "$tool" >/dev/null || {
            echo "Error: $tool is missing:  apt-get install slurmctld slurmd slurm-client munge iproute2" >&2
            exit 1
        }
    done
    # With process ids of its own too, nothing that it starts can outlive it.
    export PRIVATE_SLURM_INSIDE=1
    exec unshare --net --pid --mount-proc --fork --kill-child bash "${BASH_SOURCE[0]}" "$@"
fi

nodes=$1
shift
subnet=192.0.2 # reserved for examples, so it is no real host's
ip link set lo up
ip link add switch up type bridge
ip address add $subnet.100/24 dev switch
state=$(mktemp -d)
chmod 755 "$state"
trap 'umount --quiet --lazy "$state"/*.net || true; rm -rf "$state"' EXIT
mount --bind "$state" /etc/slurm # seen only in here; Snakemake hides SLURM_CONF from its jobs
unset SLURM_CONF
cp /etc/hosts "$state/hosts"
mount --bind "$state/hosts" /etc/hosts

cat >"$state/slurm.conf" <<CONF
ClusterName=heatmain
SlurmctldHost=$(hostname -s)($subnet.100)
SlurmUser=root
# The two times are short, so that a dead node is noticed, and its jobs are started again, in seconds.
AuthInfo=socket=$state/munge.socket,cred_expire=20
SlurmdTimeout=20
# As on a cluster that starts a job again only if the job asks for it.
JobRequeue=0
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/%n
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/%n.slurmd.pid
SlurmctldLogFile=$state/slurmctld.log
SlurmdLogFile=$state/%n.log
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=node[1-$nodes] CPUs=$(nproc --all) RealMemory=$(awk '/MemTotal/ {print int($2 / 1100)}' /proc/meminfo)
PartitionName=local Nodes=ALL Default=YES LLN=YES MaxTime=INFINITE State=UP
CONF

cat >"$state/cut-power" <<'SCRIPT'
ip link set "$1" down && kill -KILL "$(cat "/etc/slurm/$1.pid")"
SCRIPT

mkdir "$state/controller"
(umask 077 && head -c 1024 /dev/urandom >"$state/munge.key")
munged --force --key-file="$state/munge.key" --socket="$state/munge.socket" --pid-file="$state/munge.pid" \
    --log-file="$state/munge.log" --seed-file="$state/munge.seed"
for number in $(seq "$nodes"); do
    node=node$number
    echo "$subnet.$number $node" >>"$state/hosts"
    mkdir "$state/$node"
    touch "$state/$node.net"
    unshare --net="$state/$node.net" ip link set lo up
    ip link add "$node" up master switch type veth peer name eth0 netns "$state/$node.net"
    nsenter --net="$state/$node.net" sh -ec "ip address add $subnet.$number/24 dev eth0; ip link set eth0 up"
done
slurmctld
for node in $(seq --format=node%g "$nodes"); do
    # A node has process ids of its own, so all that runs on it dies with its first process.
    nsenter --net="$state/$node.net" unshare --uts --pid --mount-proc --fork --kill-child \
        bash -c "hostname $node && slurmd && sleep infinity; exit" &
    echo $! >"$state/$node.pid"
    disown
done

for _ in $(seq 100); do
    if [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]; then
        "$@"
        exit
    fi
    sleep 0.3
done
echo "Error: Slurm did not start." >&2
tail -n 20 "$state"/*.log >&2
exit 1
