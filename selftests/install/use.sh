#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# What a user does with an installed pagelab, in a guest.
set -exo pipefail

/lib/systemd/systemd-udevd --daemon
modprobe pagelab
udevadm settle
[ "$(stat -c %G:%a /dev/pagelab0)" = pagelab:660 ]
pagelab replay --csv --policy fifo --frames 4 --refs '1 2 3 4 1 2 5 1 2 3 4 5' | grep ^fifo,4,12,10,
pagelab run --frames 8 -- sort /etc/passwd | cmp - <(sort /etc/passwd)

pagelab new-policy mine
make -C mine
insmod mine/mine.ko
pagelab replay --check --policy mine/mine.c --frames 3 --refs '1 2 3 4 2 5 2'
rmmod mine pagelab
udevadm control --exit
