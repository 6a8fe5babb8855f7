BeforeDiscovery {
    . $PSScriptRoot/Common.ps1
    $NoSlurm = -not [Environment]::IsPrivilegedProcess -or $false -in ('slurmctld', 'slurmd', 'sbatch', 'munged', 'unshare').ForEach{ Test-Program $_ }
}

Describe 'A real single-node Slurm (needs Slurm, munge and root)' -Skip:$NoSlurm {
    BeforeAll {
        . $PSScriptRoot/Common.ps1

        # munge wants a socket in a folder that all may enter, and socket paths must be short.
        $cluster = [IO.Directory]::CreateTempSubdirectory('slurm').FullName
        chmod 755 $cluster
        [IO.File]::WriteAllBytes("$cluster/munge.key", [Security.Cryptography.RandomNumberGenerator]::GetBytes(128))
        chmod 600 $cluster/munge.key
        $listeners = 1, 2 | ForEach-Object { $listener = [Net.Sockets.TcpListener]::new([ipaddress]::Loopback, 0); $listener.Start(); $listener }
        $ports = $listeners.LocalEndpoint.Port
        $listeners.Stop()
        Set-Content $cluster/slurm.conf @"
ClusterName=stacklf
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$($ports[0])
SlurmdPort=$($ports[1])
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$cluster/munge.socket
SlurmUser=root
StateSaveLocation=$cluster/state
SlurmdSpoolDir=$cluster/spool
SlurmctldPidFile=$cluster/slurmctld.pid
SlurmdPidFile=$cluster/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=test Nodes=localhost Default=YES
"@
        $env:SLURM_CONF = "$cluster/slurm.conf"

        # Slurm listens on the address of the host's name, so each daemon gets a namespace in which that name is localhost.
        function Start-Daemon($Command) { [Diagnostics.Process]::Start('unshare', [string[]] ('--uts', 'sh', '-c', "hostname localhost; exec $Command >>$cluster/log 2>&1")) }
        function Wait-Until([scriptblock] $Done, $What) {
            for ($tries = 0; -not (& $Done); $tries++) {
                if ($tries -gt 900) { throw "Gave up waiting for $What.`n$(Get-Content $cluster/log -Tail 30 | Out-String)" }
                Start-Sleep -Milliseconds 200
            }
        }

        $daemons = @(Start-Daemon "munged --foreground --force --socket=$cluster/munge.socket --key-file=$cluster/munge.key --pid-file=$cluster/munge.pid --seed-file=$cluster/munge.seed")
        Wait-Until { Test-Path $cluster/munge.socket } 'munge'
        $daemons += (Start-Daemon 'slurmctld -D'), (Start-Daemon 'slurmd -D')
        Wait-Until { (sinfo --noheader --format=%T 2>$null) -eq 'idle' } 'an idle node'

        $folder = [IO.Directory]::CreateDirectory("$TestDrive/it's `$(a) 100%j").FullName
        $null = New-MockSurvey $folder -Size 1.5, 1
        Set-Content -LiteralPath "$folder/recipe.psd1" "@{ Alpha = 1; Sigma = 0.35; Surveys = @( @{ Name = 'S82'; Catalog = 'catalog.csv'; Map = 'map.fits'; MagnitudeLimit = 22.4 } ) }"
    }

    AfterAll {
        $daemons.ForEach{ $_.Kill($true); $_.WaitForExit() }
        $env:SLURM_CONF = $null
        Remove-Item $cluster -Recurse -Force
    }

    It 'runs the shards and then the merge, to the same bytes as a local run' {
        $job = Submit-SurveyReprocessing "$folder/recipe.psd1" "$folder/cluster" -ShardCount 3 -SbatchArgument '--time=10'
        Wait-Until { -not (squeue --noheader) } 'the jobs'
        $job.ArrayJobId, $job.MergeJobId | ForEach-Object { [regex]::Matches((scontrol show job $_), 'JobState=(\w+)').ForEach{ $_.Groups[1].Value } } |
            Should -Be (@('COMPLETED') * 4) -Because (Get-Content -LiteralPath (@("$cluster/log") + [IO.Directory]::GetFiles($job.LogPath, '*.log')) -Tail 15 | Out-String)
        (Get-Content -LiteralPath "$folder/cluster/record.json" | ConvertFrom-Json).Pieces.Status | Should -Be (@('Reused') * 6)
        $null = Invoke-SurveyReprocessing "$folder/recipe.psd1" "$folder/local"
        (Get-FileHash -LiteralPath "$folder/cluster/luminosity-function.csv").Hash | Should -Be (Get-FileHash -LiteralPath "$folder/local/luminosity-function.csv").Hash
    }

    It 'passes on a refusal from sbatch' {
        { Submit-SurveyReprocessing "$folder/recipe.psd1" "$folder/refused" -SbatchArgument '--partition=none' } | Should -Throw '*invalid partition*' -ErrorId 'ExternalProgram,*'
    }
}
