package dev.authstarter.production;

import java.time.Duration;
import java.time.Instant;

import dev.authstarter.session.Sessions;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;
import dev.authstarter.support.TestClock;
import dev.authstarter.token.SigningKeys;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/**
 * Lets a test reach the beans of a {@link ClusterApp} in another process. It uses only
 * what 0.1.0 had.
 */
@RestController
class RemoteControlController {

	private final BeanFactory beans;

	RemoteControlController(BeanFactory beans) {
		this.beans = beans;
	}

	/** Stands for another server, which sends the browser straight back. */
	@Bean
	static Provider away() {
		return new Provider() {

			@Override
			public String name() {
				return "away";
			}

			@Override
			public Outcome authorize(Flow flow) {
				flow.put("name", flow.parameters().get("name"));
				return Outcome.redirect(flow.callbackUrl() + "?state=" + flow.newState());
			}

			@Override
			public Outcome callback(Flow flow) {
				String name = flow.get("name").orElseThrow();
				return Outcome.finish(Identity.withSubject(name).provenEmail(name + "@example.com").build());
			}

		};
	}

	@GetMapping("/desk/{order}")
	String serve(@PathVariable String order, @RequestParam String value) {
		Sessions sessions = this.beans.getBean(Sessions.class);
		SigningKeys keys = this.beans.getBean(SigningKeys.class);
		TestClock clock = this.beans.getBean(TestClock.class);
		return String.valueOf(switch (order) {
			case "code-source" -> Sessions.class.getProtectionDomain().getCodeSource().getLocation();
			case "time" -> {
				clock.advance(Duration.between(clock.instant(), Instant.parse(value)));
				yield clock.instant();
			}
			case "sent" -> this.beans.getBean(ClusterApp.class).sentTo(value);
			case "create" -> sessions.create(ClusterApp.Member.of(value));
			case "revoke-all" -> sessions.revokeAll(ClusterApp.Member.of(value).id());
			case "keys" -> String.join(" ", keys.ids());
			case "rotate" -> {
				keys.rotate();
				yield String.join(" ", keys.ids());
			}
			case "withdraw" -> keys.withdraw(value);
			default -> throw new IllegalArgumentException(order);
		});
	}

}
