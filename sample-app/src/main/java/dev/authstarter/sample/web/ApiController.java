package dev.authstarter.sample.web;

import dev.authstarter.sample.session.Caller;
import dev.authstarter.session.AuthSession;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
class ApiController {

	@GetMapping("/api/me")
	Caller me(@AuthSession Caller caller) {
		return caller;
	}

}
