package dev.authstarter.enterprise.internal;

import java.util.Set;
import java.util.regex.Pattern;

import dev.authstarter.enterprise.Connection;

import org.springframework.util.Assert;

/**
 * The domains of well-known consumer mail services. A connection with one of them could
 * sign in as any of its users. The list catches mistakes, and cannot be complete.
 */
final class ConsumerDomains {

	private static final Set<String> DOMAINS = Set.of("""
			126.com 139.com 163.com aim.com alice.it att.net bellsouth.net bigpond.com bk.ru bluewin.ch bol.com.br
			btinternet.com charter.net comcast.net cox.net daum.net duck.com earthlink.net email.com fastmail.com
			fastmail.fm foxmail.com free.fr freenet.de gmail.com googlemail.com hanmail.net hey.com hushmail.com
			icloud.com inbox.ru interia.pl kakao.com laposte.net libero.it list.ru mac.com mail.com mail.ru mailbox.org
			mailinator.com me.com mozmail.com msn.com naver.com o2.pl onet.pl orange.fr pm.me posteo.de
			privaterelay.appleid.com proton.me protonmail.ch protonmail.com qq.com rambler.ru rediffmail.com
			rocketmail.com sbcglobal.net seznam.cz sfr.fr sina.com sky.com sohu.com t-online.de tuta.com tuta.io
			tutanota.com ukr.net uol.com.br users.noreply.github.com verizon.net virgilio.it wanadoo.fr web.de wp.pl
			ya.ru yeah.net ymail.com zoho.com zohomail.com""".split("\\s+", -1));

	/** Services that have a domain in many countries. */
	private static final Pattern INTERNATIONAL = Pattern
		.compile("(aol|gmx|hotmail|live|outlook|yahoo|yandex)\\.(com|net|(com?\\.)?[a-z]{2})");

	private ConsumerDomains() {
	}

	static void refuse(Connection connection) {
		connection.domains()
			.forEach((domain) -> Assert.isTrue(!DOMAINS.contains(domain) && !INTERNATIONAL.matcher(domain).matches(),
					() -> domain + " belongs to a consumer mail service, and so to no one customer"));
	}

}
