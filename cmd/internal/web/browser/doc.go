// Package browser tests the page of approx serve in headless Chromium. It is a module of its own, so that
// the main one needs neither the browser nor its driver. .ci/browser runs it.
//
// To renew the picture in the README:
//
//	go test -run Screenshot -screenshot ../../../../docs/serve.png
package browser
