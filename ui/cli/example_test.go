package cli_test

import (
	"context"
	"os"
	"strings"

	"epicovda/ui/cli"
)

func ExampleRun() {
	file := strings.NewReader("day\tnew cases\n30 Mar 2020\t4\n31 Mar 2020\t7\n")
	args := []string{"data", "export", "--data", "-", "--population", "5000"}
	cli.Run(context.Background(), args, file, os.Stdout, os.Stderr)
	// Output:
	// location,name,date,cases,deaths,population
	// Outbreak,Outbreak,2020-03-30,4,,5000
	// Outbreak,Outbreak,2020-03-31,11,,5000
}
