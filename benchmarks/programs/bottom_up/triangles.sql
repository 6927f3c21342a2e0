SELECT count(*) FROM edge xy JOIN edge yz ON xy.b = yz.a JOIN edge xz ON xz.a = xy.a AND xz.b = yz.b;
