package dev.authstarter.sample.connections;

import java.util.Optional;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.enterprise.Connections;
import dev.authstarter.session.StepUp;

import org.springframework.context.annotation.Profile;
import org.springframework.http.HttpStatus;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.server.ResponseStatusException;

/**
 * Lets staff add a customer's identity provider. Whoever can do that can sign in as any
 * address of a domain, so it needs MFA.
 */
@Controller
@Profile("!client")
@RequestMapping("/connections")
@PreAuthorize("hasRole('ADMIN')")
@StepUp(secondFactor = true)
class ConnectionsController {

	private final Connections connections;

	ConnectionsController(Connections connections) {
		this.connections = connections;
	}

	/**
	 * The id comes first, since the customer needs its URLs before they have metadata.
	 */
	@GetMapping
	String list(@RequestParam Optional<String> id, Model model) {
		if (id.filter(Connection::isValidId).isPresent()) {
			return "redirect:/connections/" + id.get();
		}
		model.addAttribute("connections", this.connections.list());
		return "connections";
	}

	@GetMapping("/{id}")
	String show(@PathVariable String id, Model model) {
		if (!Connection.isValidId(id)) {
			throw new ResponseStatusException(HttpStatus.NOT_FOUND);
		}
		Optional<Connection> saved = this.connections.find(id);
		model.asMap().putIfAbsent("form", ConnectionForm.of(saved));
		model.addAttribute("id", id)
			.addAttribute("saved", saved.isPresent())
			.addAttribute("enabled", this.connections.isEnabled(id))
			.addAttribute("urls", this.connections.urls(id))
			.addAttribute("tokens", this.connections.listScimTokens(id));
		return "connection";
	}

	@PostMapping("/{id}")
	String save(@PathVariable String id, @ModelAttribute("form") ConnectionForm form, Model model) {
		return change(id, model, () -> this.connections.save(form.toConnection(id, this.connections.find(id))));
	}

	@PostMapping("/{id}/enabled")
	String setEnabled(@PathVariable String id, @RequestParam boolean enabled, Model model) {
		return change(id, model, enabled ? () -> this.connections.enable(id) : () -> this.connections.disable(id));
	}

	@PostMapping("/{id}/remove")
	String remove(@PathVariable String id, Model model) {
		String view = change(id, model, () -> this.connections.remove(id));
		return model.containsAttribute("problem") ? view : "redirect:/connections";
	}

	@PostMapping("/{id}/tokens")
	String createToken(@PathVariable String id, Model model) {
		change(id, model, () -> model.addAttribute("token", this.connections.createScimToken(id)));
		return show(id, model);
	}

	@PostMapping("/{id}/tokens/revoke")
	String revokeToken(@PathVariable String id, @RequestParam String token, Model model) {
		return change(id, model, () -> this.connections.revokeScimToken(id, token));
	}

	/** A refusal is shown with what was typed. */
	private String change(String id, Model model, Runnable change) {
		try {
			change.run();
			return "redirect:/connections/{id}";
		}
		catch (IllegalArgumentException ex) {
			model.addAttribute("problem", ex.getMessage());
			return show(id, model);
		}
	}

}
