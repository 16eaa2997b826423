package com.example.extensions;

import dev.authstarter.session.AuthSession;

import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.util.HtmlUtils;

@RestController
class HomeController {

	@GetMapping(path = "/", produces = MediaType.TEXT_HTML_VALUE)
	String home(@AuthSession Member member) {
		return """
				<!DOCTYPE html>
				<html lang="en">
				<title>Home</title>
				<p>Signed in as %s</p>
				<p><a href="auth/account">Account</a> <a href="auth/logout">Sign out</a></p>
				""".formatted(HtmlUtils.htmlEscape(member.email()));
	}

}
