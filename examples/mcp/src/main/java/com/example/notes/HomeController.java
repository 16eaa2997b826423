package com.example.notes;

import dev.authstarter.session.AuthSession;

import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.util.HtmlUtils;

/** The sign-in pages link here, and a sign-in with no other target ends here. */
@RestController
class HomeController {

	@GetMapping(path = "/", produces = MediaType.TEXT_HTML_VALUE)
	String home(@AuthSession User user) {
		return """
				<!DOCTYPE html>
				<html lang="en">
				<meta charset="utf-8">
				<meta name="viewport" content="width=device-width, initial-scale=1">
				<title>Notes</title>
				<main style="overflow-wrap: anywhere">
				<h1>Notes</h1>
				<p>You are signed in as %s. Point your MCP client at <code>/mcp</code> on this server.</p>
				<p><a href="auth/account">Connected apps</a> · <a href="auth/logout">Sign out</a></p>
				</main>
				""".formatted(HtmlUtils.htmlEscape(user.email()));
	}

}
