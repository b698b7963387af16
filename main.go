// Command epicovda explores, tunes and scores outbreak forecasts from ICC curves.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"epicovda/ui/cli"
)

func main() {
	paceCollector()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	context.AfterFunc(ctx, stop) // a second signal ends the program at once
	os.Exit(cli.Run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
