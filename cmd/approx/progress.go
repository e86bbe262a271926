package main

import (
	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"

	"github.com/approx/approx/cmd/internal/cli"
)

// A progressBar shows bytes done and the time left on standard error, if that is a terminal.
type progressBar struct {
	*app
	display *mpb.Progress
	bar     *mpb.Bar
}

func (a *app) progressBar() *progressBar { return &progressBar{app: a} }

func (p *progressBar) update(done, total int64) {
	if !cli.IsTerminal(p.Err) {
		return
	}
	if p.bar == nil {
		p.display = mpb.New(mpb.WithOutput(p.Err))
		bytesDone := mpb.PrependDecorators(decor.CountersKibiByte("% .0f / % .0f"))
		times := mpb.AppendDecorators(decor.Elapsed(decor.ET_STYLE_GO), decor.Name(", "),
			decor.AverageETA(decor.ET_STYLE_GO), decor.Name(" left"))
		if total == 0 { // as for a pipe
			bytesDone = mpb.PrependDecorators(decor.CurrentKibiByte("% .0f"))
			times = mpb.AppendDecorators(decor.Elapsed(decor.ET_STYLE_GO))
		}
		p.bar = p.display.AddBar(0, bytesDone, times)
	}
	p.bar.SetTotal(total, false)
	p.bar.SetCurrent(done)
}

func (p *progressBar) close() {
	if p.bar != nil {
		p.bar.Abort(true)
		p.display.Wait()
	}
}
